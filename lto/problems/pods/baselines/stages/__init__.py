"""The stages of the decompositions in appendix B.2, which assign first and schedule afterwards.

*Grouping* gives each order a station. *Sourcing* gives each line its pods. A station *calls* a pod
if one of its orders takes units from it. Neither stage looks at time, traffic or open orders.
"""
