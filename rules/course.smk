"""./reproduce.sh students book"""

from hetmacro.workflow.book import book_sources
from hetmacro.workflow.manifest import source_files


def whole_library(wildcards):
    return library_files(file.parent.name for file in LIBRARY.glob("*/__init__.py"))


rule students:
    input:
        [f"build/students/{notebook.key}.ipynb" for notebook in NOTEBOOKS],
        "build/students.zip",
    localrule: True


rule student_archive:
    input:
        lambda wildcards: source_files(ROOT),
        whole_library,
    output:
        "build/students.zip",
    log:
        "build/logs/students.log",
    message:
        "Writing the students' archive"
    localrule: True
    shell:
        "{PYTHON:q} -m hetmacro.workflow.warm hetmacro.workflow.students {output:q} build/students >{log:q} 2>&1"


rule student_copy:
    input:
        "notebooks/{key}.py",
    output:
        update("build/students/{key}.ipynb"),  # not deleted first, since it may hold answers
    log:
        "build/logs/publish/students/{key}.log",
    params:
        code=lambda wildcards: code_fingerprint(ROOT, "hetmacro.workflow.solutions"),
    message:
        "Writing the student copy of {wildcards.key}"
    localrule: True
    shell:
        "{PYTHON:q} -m hetmacro.workflow.warm hetmacro.workflow.solutions {input:q} {output:q} >{log:q} 2>&1"


def needed_for_book(stage):
    # Committed outputs are used as they are, unless this copy has built them or lacks them.
    stamp, *files = map(Path, published(stage))
    return stamp.exists() or not all(file.exists() for file in files)


rule book:
    input:
        [finished(stage) for stage in STAGES if needed_for_book(stage)],
        whole_library,
    output:
        directory("build/book"),
    log:
        "build/logs/book.log",
    message:
        "Writing the book"
    params:
        edited=lambda wildcards: max(Path(name).stat().st_mtime for name in book_sources(ROOT)),
    localrule: True
    shell:
        "{PYTHON:q} -m hetmacro.workflow.warm hetmacro.workflow.book {output:q} >{log:q} 2>&1"
