# On this machine, short jobs share a few Python processes, which import each library only once.


def start_workers():
    from selfreset.pipeline.workers import ADDRESS, Pool

    # A job that has an environment or a machine of its own must run there.
    elsewhere = workflow.deployment_settings.deployment_method or not workflow.local_exec
    if elsewhere or os.environ.get(ADDRESS) == "off":
        os.environ[ADDRESS] = "off"
    else:
        pool = Pool(HOME / "scripts")
        os.environ[ADDRESS] = pool.address
        atexit.register(pool.close)
