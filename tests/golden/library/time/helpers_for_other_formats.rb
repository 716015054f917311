require "time"

def Time.in_zone(fields, zone) = utc(*apply_offset(*fields, zone_offset(zone))).tap { force_zone!(it, zone) }

p Time.in_zone([2020, 1, 1, 0, 30, 0], "+05:45")
p Time.in_zone([2020, 1, 1, 0, 30, 0], "Z")
