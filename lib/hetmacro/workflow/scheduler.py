"""Two adjustments to Snakemake that have no public setting. Both lapse if it changes."""

import sys
from typing import Any


def stop_polling(workflow: Any) -> None:
    """Lift the default limit on jobs per second, whose polling takes a sixth of a core."""
    settings = getattr(workflow, "scheduling_settings", None)
    limit = getattr(settings, "max_jobs_per_timespan", None)
    is_default = getattr(limit, "max_jobs", 0) == 100 and getattr(limit, "timespan", 0) == 1
    is_asked_for = any(argument.startswith("--max-jobs-per") for argument in sys.argv)
    if settings and is_default and not is_asked_for and getattr(workflow, "local_exec", False):
        settings.max_jobs_per_timespan = None


def builds_without_hooks(workflow: Any) -> bool:
    """Whether this process is about to run jobs, but will skip the Snakefile's `onstart`."""
    no_hooks = getattr(getattr(workflow, "execution_settings", None), "no_hooks", False)
    is_dry = getattr(getattr(workflow, "output_settings", None), "dryrun", False)
    return no_hooks and not is_dry and getattr(workflow, "is_main_process", False)
