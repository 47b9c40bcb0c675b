<!-- Silent. The service turns on what it logs; the other commands speak for themselves. -->
<configuration>
  <statusListener class="ch.qos.logback.core.status.NopStatusListener"/>
  <root level="OFF"/>
</configuration>
