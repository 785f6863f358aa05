"""Large-scale neighbourhood search (LSNS), with neighbourhoods that a learned model chooses.

The search frees a small part of a plan, its *neighbourhood*, and has CP-SAT *repair* it: plan that
part afresh while the rest stays. A *selector* chooses the neighbourhood. Start reading at `space`,
for what a problem gives the search, and then `loop` and `generation`.

Sections and equations are those of Barnhart, Jacquillat and Schmid, arXiv 2408.16890.
"""
