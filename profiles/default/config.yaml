# Snakemake reads this file first on every run, and it sets nothing. It is the only place from which
# to check the files after --configfile: Snakemake opens them before the Snakefile, and answers a
# mistake with a traceback. The profiles for clusters are in workflow/profiles.
__use_yte__: true
__definitions__:
  - |
    import argparse, pathlib, sys, yaml

    flags = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    flags.add_argument("--configfile", "--configfiles", nargs="*", default=[])
    is_snakemake = "snakemake" in pathlib.Path(sys.argv[0]).parts[-2:]  # selfreset checks for itself
    for name in flags.parse_known_args()[0].configfile if is_snakemake else []:
        try:
            content = yaml.load(pathlib.Path(name).read_text("utf-8").replace("\t", " "), yaml.FullLoader)
            problem = "" if isinstance(content, dict) else "must hold keys and values, such as 'seed: 1'"
        except OSError as error:
            problem = error.strerror + ("" if name.endswith((".yaml", ".yml", ".json")) else "; a target goes before this flag")
        except UnicodeError:
            problem = "Snakemake reads only UTF-8; save it as that"
        except (ValueError, yaml.YAMLError) as error:
            problem = f"line {error.problem_mark.line + 1}: {error.problem}" if hasattr(error, "problem_mark") else " ".join(str(error).split())
        if problem:
            sys.exit(f"Invalid config: --configfile {name}: {problem}")
