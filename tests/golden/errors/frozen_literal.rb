# frozen_string_literal: true
title = "Dr"
title << "."
p title
