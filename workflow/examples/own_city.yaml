# Fig. 5 for another city. Give this file to --configfile, after the target fig5.
# Claims about Munich are inconclusive here; the tables still hold every measured value.

city: vienna
outdir: results/vienna

cities:
  vienna:
    # Files that are missing are downloaded once from OpenStreetMap, by this name.
    place: Vienna, Austria
    # Or name your own file, and nothing is downloaded: GraphML, OSM XML or PBF.
    network: resources/vienna/streets.graphml.gz
    # Preferred rides end in the quarter. Without these two lines, a made-up disc takes its place.
    districts: resources/vienna/districts.geojson
    quarter: Leopoldstadt
    # Latitude first. Without this line the fleet starts at the network's centre.
    start: [48.1852, 16.3761]  # the main station
