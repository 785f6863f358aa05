"""The paper's other methods, against which its learned search is measured.

Each module is named after its ``method=``. The two decompositions share `stages`. The rival
selectors ``random`` and ``enhanced`` serve every problem, and so are in `lto.lsns.selectors`.
"""
