#!/bin/sh
# status.sh JOB  prints running, success or failed for a job of PBS, Torque, LSF or Grid Engine.
# Snakemake calls it in the run's folder, with the first line that the submit command printed.
export LC_ALL=C

# Such as 'Job <42> is submitted to queue <normal>.', 'Your job 42 ("name") ...' or '42.server'.
number=$(printf '%s\n' "$1" | sed -n 's/^[^0-9]*\([0-9][0-9]*\).*/\1/p')
case $1 in
    [0-9]*) job=$1 ;;
    *) job=$number ;;
esac
exit_code_file=.snakemake/ended/$number # written by jobscript.sh
checks_while_gone=6                     # a minute, since shared file systems show new files late

has() { printf '%s\n' "$reply" | grep -Eiq "$1"; }

# Grid Engine keeps one account for each time that a job was started.
last_account() { grep -E '^(failed|exit_status) ' | tail -n 2; }

# Each of these prints running, success, failed or gone, or nothing if it gets no such answer.
ask_lsf() {
    [ "$job" = "$number" ] || return
    reply=$(bjobs -noheader -o stat "$job" 2>&1)
    if has '^ *DONE *$'; then
        echo success
    elif has '^ *(EXIT|ZOMBI) *$'; then
        echo failed
    elif has '^ *(PEND|PROV|RUN|WAIT|[PSU]SUSP|UNKWN) *$'; then
        echo running
    elif has '> is not found'; then
        echo gone
    fi
}

ask_pbs() {
    reply=$(qstat -f "$job" 2>&1)
    # To Torque -x means XML, so it is used only where PBS Pro asks for it.
    if has '^qstat: .*Job has finished'; then
        reply=$(qstat -x -f "$job" 2>&1)
    fi
    if has '^ *job_state = [CF]'; then
        if has '^ *exit_status = 0 *$'; then echo success; else echo failed; fi
    elif has '^ *job_state = '; then
        echo running
    elif has '^qstat: .*Unknown Job Id'; then
        echo gone
    fi
}

ask_grid_engine() {
    reply=$(qstat -j "$number" 2>&1)
    if has '^Following jobs do not exist'; then
        # The accounts are slow to search, so they are asked only about a job that left no word.
        [ -s "$exit_code_file" ] || reply=$(qacct -j "$number" 2>&1 | last_account)
        if has '^(failed|exit_status) +[1-9]'; then
            echo failed
        elif has '^exit_status +0'; then
            echo success
        else
            echo gone
        fi
    elif has '^error reason' && reply=$(qstat 2>&1) && has "^ *$number .* Eqw "; then
        qdel "$number" >&2 # it could not start, and would stay in the queue for good
        echo failed
    elif has '^job_number:|^job-ID '; then
        echo running
    fi
}

if [ -z "$number" ]; then
    echo "The submit command must print the job's number first, but gave: $1" >&2
    echo failed
    exit
fi

for ask in ask_lsf ask_pbs ask_grid_engine; do
    state=$($ask)
    [ -z "$state" ] || break
done

if [ "${state:-gone}" = gone ] && [ -s "$exit_code_file" ]; then
    if [ "$(cat "$exit_code_file")" = 0 ]; then state=success; else state=failed; fi
elif [ "$state" = gone ]; then
    mkdir -p "${exit_code_file%/*}"
    echo >>"$exit_code_file.missed"
    state=running
    [ $(($(wc -l <"$exit_code_file.missed"))) -lt $checks_while_gone ] || state=failed
    [ $state = running ] || echo "Job $job left the queue without ending, so it was killed." >&2
elif [ -z "$state" ]; then
    # Schedulers are often away for a moment, and their jobs run on.
    echo "Neither qstat nor bjobs says how job $job is doing, so it is taken to be running." >&2
    state=running
fi

[ $state = running ] || rm -f "$exit_code_file" "$exit_code_file.missed"
echo $state
