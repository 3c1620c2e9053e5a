<?xml version="1.0" encoding="UTF-8"?>
<!-- There is nothing to score. -->
<corpus/>
