"""Run each notebook into build/, then publish its outputs. See docs/architecture.md."""

import os
import sys
import time
from contextlib import contextmanager
from pathlib import Path

from snakemake.utils import update_config

from hetmacro.numerics.errors import HetmacroError
from hetmacro.report.claims import claim_files, studies
from hetmacro.workflow.configuration import configured_parameters, flags
from hetmacro.workflow.dependencies import LIBRARY, library_files, notebook_inputs
from hetmacro.workflow.lock import hold_lock
from hetmacro.workflow.notebooks import all_notebooks
from hetmacro.workflow.parameters import read_parameters
from hetmacro.workflow.summary import PAGES

ROOT = Path()
os.environ["HETMACRO_PYTHON"] = sys.executable

# With a limit on jobs per second, Snakemake polls so often that it takes a sixth of a core.
if workflow.local_exec and workflow.scheduling_settings:
    workflow.scheduling_settings.max_jobs_per_timespan = None


@contextmanager
def short_errors():
    try:
        yield
    except HetmacroError as error:
        sys.exit(f"hetmacro: {error}")


with short_errors():
    # As `configfile:` would, but in any encoding. The command line takes precedence.
    settings = read_parameters(Path("config/config.yaml"))
    update_config(settings, config)
    config.update(settings)

    STUDIES = studies(ROOT)
    NOTEBOOKS = all_notebooks(ROOT)
    PARAMETERS = configured_parameters(NOTEBOOKS, config)
    INPUTS = {notebook.key: notebook_inputs(ROOT, notebook) for notebook in NOTEBOOKS}
    # Each stage is a folder of build/stage, with the files that are published from it.
    STAGES = {notebook.key: notebook.outputs for notebook in NOTEBOOKS} | {"summary": list(PAGES)}


def staged(stage):
    return [f"build/stage/{stage}/{file}" for file in STAGES[stage]]


def published(stage):
    # The stamp is not committed, so a fresh clone recomputes whatever its file times say.
    return [f"build/published/{stage}", *STAGES[stage]]


def show_failures(log):
    """End a failed build with the messages of the jobs that failed in it."""
    for file in sorted(Path("build/logs").rglob("*.log")):
        if file.stat().st_mtime >= STARTED and "hetmacro: " in (text := file.read_text()):
            print(f"{file}: {text.rpartition('hetmacro: ')[2]}", end="", file=sys.stderr)


STARTED = time.time()


onstart:
    with short_errors():
        hold_lock(Path("build/lock"))


onerror:
    show_failures(log)


rule all:
    default_target: True
    input:
        [published(stage) for stage in STAGES],
    message:
        "Everything is up to date"


# Further targets, and the rules of one study only, which may add to INPUTS.
for file in sorted(Path("rules").glob("*.smk")):

    include: file


for study in STUDIES:

    rule:
        name: study
        localrule: True
        input:
            [published(notebook.key) for notebook in NOTEBOOKS if notebook.study == study],
        message:
            f"The study {study} is up to date"


for notebook in NOTEBOOKS:

    rule:
        name: f"run_{notebook.key.replace('/', '_')}"
        input:
            INPUTS[notebook.key],
        output:
            staged(notebook.key),
        log:
            f"build/logs/{notebook.key}.log",
        benchmark:
            f"build/timings/{notebook.key}.tsv"
        params:
            flags=flags(PARAMETERS[notebook.key]),
            out=lambda wildcards, key=notebook.key: f"build/stage/{key}",
        message:
            f"Running {notebook.key}"
        threads: 1
        resources:
            mem_mb=2000,
            runtime=30,
        shell:
            '"$HETMACRO_PYTHON" -m hetmacro run {input[0]:q} {params.flags} --out {params.out} >{log} 2>&1'


rule summary:
    input:
        [[notebook.path, notebook.results_file] for notebook in NOTEBOOKS],
        [claim_files(ROOT, study) for study in STUDIES.values()],
        "data/studies.yaml",
        library_files(["workflow"]),
    output:
        staged("summary"),
    log:
        "build/logs/summary.log",
    message:
        "Writing the scorecard"
    localrule: True
    shell:
        '"$HETMACRO_PYTHON" -m hetmacro.workflow.summary build/stage/summary >{log} 2>&1'


for stage, files in STAGES.items():

    rule:
        name: f"publish_{stage.replace('/', '_')}"
        input:
            staged(stage),
        output:
            stamp=touch(f"build/published/{stage}"),
            files=[update(file) for file in files],  # update(): never deleted, even on failure
        log:
            f"build/logs/publish/{stage}.log",
        params:
            stage=lambda wildcards, stage=stage: f"build/stage/{stage}",
        message:
            f"Publishing {stage}"
        localrule: True
        shell:
            '"$HETMACRO_PYTHON" -m hetmacro.workflow.publish {params.stage} {output.files} >{log} 2>&1'
