"""./reproduce.sh sweep --config sweep=config/sweep.yaml"""

from hetmacro.workflow.sweep import read_sweep

SETTINGS.add("sweep")

if "sweep" not in config:

    rule sweep:
        input:
            lambda wildcards: sys.exit(
                "hetmacro: name the file, as in: sweep --config sweep=config/sweep.yaml"
            ),
        localrule: True

else:
    with short_errors():
        SWEEP = read_sweep(str(config["sweep"]))
    CONFIGURED = PARAMETERS.get(SWEEP.notebook.key, {})
    OUTCOMES = [SWEEP.outcome(point) for point in SWEEP.points]
    PICTURES = [file for result in SWEEP.plot for file in SWEEP.pictures(result)]
    SWEEP_LOGS = f"build/logs/sweep/{SWEEP.folder.name}"
    ALSO_BY_DEFAULT += [SWEEP.table, *PICTURES]

    rule sweep:
        input:
            SWEEP.table,
            PICTURES,
            OUTCOMES,
        localrule: True
        shell:
            "{PYTHON:q} -m hetmacro.workflow.sweep conclude {config[sweep]:q}"

    rule sweep_point:
        input:
            lambda wildcards: [SWEEP.notebook.path, *data_inputs(ROOT, SWEEP.notebook)],
        output:
            SWEEP.outcome("{point}"),
        log:
            SWEEP_LOGS + "/{point}.log",
        params:
            configured=lambda wildcards: arguments(CONFIGURED)[1::2],
            code=lambda wildcards: notebook_fingerprint(
                ROOT, SWEEP.notebook, CONFIGURED | SWEEP.points[wildcards.point]
            ),
        message:
            "Running the point {wildcards.point}"
        threads: 1
        resources:
            mem_mb=2000,
            runtime=30,
        shell:
            "{PYTHON:q} -m hetmacro.workflow.warm hetmacro.workflow.sweep run {config[sweep]:q} {wildcards.point} "
            "{params.configured:q} >{log:q} 2>&1"

    rule sweep_gather:
        input:
            OUTCOMES,
        output:
            SWEEP.table,
        log:
            SWEEP_LOGS + "/gather.log",
        params:
            points=lambda wildcards: repr(SWEEP.points),
        localrule: True
        shell:
            "{PYTHON:q} -m hetmacro.workflow.warm hetmacro.workflow.sweep gather {config[sweep]:q} >{log:q} 2>&1"

    if PICTURES:

        rule sweep_plot:
            input:
                SWEEP.table,
                OUTCOMES,
            output:
                PICTURES,
            log:
                SWEEP_LOGS + "/plot.log",
            params:
                points=lambda wildcards: repr(SWEEP.points),
                code=code_fingerprint(ROOT, "hetmacro.workflow.sweep_plot"),
            localrule: True
            shell:
                "{PYTHON:q} -m hetmacro.workflow.warm hetmacro.workflow.sweep plot {config[sweep]:q} >{log:q} 2>&1"
