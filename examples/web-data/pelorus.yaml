# ./pelorus serve --config examples/web-data/pelorus.yaml
mapping: [mappings.obda]
allow-service:
  - https://marine-api.open-meteo.com/v1/marine
  - https://psc.example.org/detentions
  - https://pae-paha.pacioos.hawaii.edu/erddap/griddap

tables:
  # Open-Meteo's forecast for two places in the German Bight. Its terms ask for credit, and limit free use.
  - name: marine_weather
    type: json
    url: https://marine-api.open-meteo.com/v1/marine?latitude=54.0,54.6&longitude=7.9,6.8&hourly=wave_height,wave_period
    records: hourly
    cache: 30m
    serve-stale: 6h
    columns:
      place: {type: point, lon: longitude, lat: latitude}
      valid_at: {type: time, from: time}
      wave_height: decimal
      wave_period: decimal

  # Put in the page of your port state control authority, and its headings.
  - name: detentions
    type: html
    url: https://psc.example.org/detentions
    next: a[rel=next]
    cache: 6h
    columns:
      imo: {from: IMO number, pattern: '\d{7}'}
      ship: {from: Ship name}
      port: text
      detained_on: {type: date, from: Date of detention, format: dd/MM/yyyy}

  # The last hour of PacIOOS's global wave model, for the southern North Sea. Parentheses are ERDDAP's way to give values.
  - name: waves
    type: opendap
    url: https://pae-paha.pacioos.hawaii.edu/erddap/griddap/ww3_global
    variable: Thgt
    subset: "[(last)][0][(53):(56)][(3):(9)]"
    cache: 1h
    columns:
      place: point
      valid_at: {type: time, from: time}
      height: {type: decimal, from: Thgt}
