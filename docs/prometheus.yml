# Scrapes `icnsim run SCENARIO --metrics-addr 9464`. Runs are short, so it looks often.
global:
  scrape_interval: 1s
  scrape_timeout: 1s

scrape_configs:
  - job_name: icnsim
    static_configs:
      - targets: ["127.0.0.1:9464"]
