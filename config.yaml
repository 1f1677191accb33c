seed: 1
outdir: results
city: munich
cities:
  munich:
    network: resources/munich/munich_drive.graphml.gz
