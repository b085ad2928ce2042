from refmsr.model.rows import Space as Space
