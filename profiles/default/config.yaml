# Snakemake reads this profile by itself; arguments on the command line take precedence.
__use_yte__: true
__definitions__:
  - import re, sys
  - gives_jobs = any(map(re.compile("--jobs|-[a-zA-Z]*j").match, sys.argv))

# Snakemake takes -j for the number of cores only if nothing else sets them.
?if not gives_jobs:
  cores: 2
rerun-incomplete: true
keep-going: true
scheduler: greedy
quiet: [reason]  # a job's reason lists every one of its files
nolock: true  # the Snakefile holds a lock of its own, which a killed build does not leave behind
