"""./reproduce.sh students book"""

from hetmacro.workflow.book import book_sources


rule students:
    input:
        [f"build/students/{notebook.key}.ipynb" for notebook in NOTEBOOKS],
    localrule: True


rule student_copy:
    input:
        "notebooks/{key}.py",
        library_files(["workflow"]),
    output:
        "build/students/{key}.ipynb",
    log:
        "build/logs/students/{key}.log",
    message:
        "Writing the student copy of {wildcards.key}"
    localrule: True
    shell:
        '"$HETMACRO_PYTHON" -m hetmacro.workflow.solutions {input[0]} {output} >{log} 2>&1'


def needed_for_book(stage):
    # Committed outputs are used as they are, unless this copy has built them or lacks them.
    stamp, *files = map(Path, published(stage))
    return stamp.exists() or not all(file.exists() for file in files)


rule book:
    input:
        [published(stage) for stage in STAGES if needed_for_book(stage)],
        library_files(file.parent.name for file in LIBRARY.glob("*/__init__.py")),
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
        '"$HETMACRO_PYTHON" -m hetmacro.workflow.book {output} >{log} 2>&1'
