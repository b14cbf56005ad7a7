"""The released name of `hetmacro.markups.stored_draws`."""

from hetmacro.markups.stored_draws import draws_for, fingerprint, gather, load, main, save, scatter

__all__ = ["draws_for", "fingerprint", "gather", "load", "save", "scatter"]

if __name__ == "__main__":
    main()
