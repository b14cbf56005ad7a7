"""./reproduce.sh sweep --config sweep=config/sweep.yaml"""

from hetmacro.workflow.sweep import read_sweep

if "sweep" not in config:

    rule sweep:
        localrule: True
        shell:
            "echo 'hetmacro: name the file, as in: sweep --config sweep=config/sweep.yaml' >&2; false"

else:
    with short_errors():
        SWEEP = read_sweep(Path(str(config["sweep"])))
        SWEEP_INPUTS = notebook_inputs(ROOT, SWEEP.notebook)
    OUTCOMES = [SWEEP.outcome(point) for point in SWEEP.points]

    rule sweep:
        input:
            SWEEP.table,
            OUTCOMES,
        localrule: True
        shell:
            '"$HETMACRO_PYTHON" -m hetmacro.workflow.sweep conclude {config[sweep]:q}'

    rule sweep_point:
        input:
            SWEEP_INPUTS,
        output:
            SWEEP.outcome("{point}"),
        log:
            "build/logs/sweep/" + SWEEP.folder.name + "/{point}.log",
        message:
            "Running the point {wildcards.point}"
        threads: 1
        resources:
            mem_mb=2000,
            runtime=30,
        shell:
            '"$HETMACRO_PYTHON" -m hetmacro.workflow.sweep run {config[sweep]:q} {wildcards.point} >{log:q} 2>&1'

    rule sweep_gather:
        input:
            OUTCOMES,
            str(config["sweep"]),
        output:
            SWEEP.table,
        log:
            "build/logs/sweep/" + SWEEP.folder.name + "/gather.log",
        localrule: True
        shell:
            '"$HETMACRO_PYTHON" -m hetmacro.workflow.sweep gather {config[sweep]:q} >{log:q} 2>&1'
