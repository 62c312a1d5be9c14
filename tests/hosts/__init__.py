"""Seeded hosts, sound or with one fault, as waveforms. `python3 -m hosts --help`, in tests/, runs many."""
