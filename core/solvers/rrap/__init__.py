"""The reliability-redundancy allocation problem (RRAP): unit reliabilities are chosen, as well as counts."""
