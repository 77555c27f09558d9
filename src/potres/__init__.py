"""One earthquake catalogue in Mw, in which every number can be traced and rebuilt.

`__init__.pyi` lists the public interface, which is `__all__`. Names are imported on first use.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
