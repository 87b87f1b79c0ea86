"""The numbers: specs, prototypes, frequency maps, filters and designs. Needs only numpy and scipy."""
