# MOVED
from framecmp.pairing.texts.targets import has_quoted_targets as has_quoted_targets
from framecmp.pairing.texts.targets import on_target_of_row as on_target_of_row
from framecmp.pairing.texts.targets import place_targets_together as place_targets_together
from framecmp.pairing.texts.targets import with_targets_placed as with_targets_placed
