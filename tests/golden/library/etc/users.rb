require "etc"

p Etc.getpwuid(0).name, Etc.getpwnam("root").uid, Etc.nprocessors.positive?
