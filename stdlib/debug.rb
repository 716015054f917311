# frozen_string_literal: true

# The debugger is built in, so `debugger` and `binding.break` work without this file.
