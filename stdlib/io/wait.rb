# IO#wait and its kin are part of the core. This file is here for the scripts that require it.
