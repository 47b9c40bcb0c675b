# The settings of every process. The address of the database is in the Secret pelorus, as PELORUS_DB.
kafka: kafka:9092
partitions: 16
log-format: json
# feeds:
#   - {name: coast, url: "tcp://receiver.example.org:5631"}
