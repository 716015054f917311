p "a".tr("a", "\\n"), "a\\b".tr("/\\", "_"), "a\\b".delete("\\\\"), "a-b".delete("a\\-")
