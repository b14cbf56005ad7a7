# Snakemake reads this profile by itself; arguments on the command line take precedence.
cores: 2
rerun-incomplete: true
keep-going: true
scheduler: greedy
quiet: [reason]  # a job's reason lists every one of its files
nolock: true  # the Snakefile holds a lock of its own, which a killed build does not leave behind
