<simulation duration="9000" cycles_per_ms="100"><sched class="simso.schedulers.RM"/><processor speed="1"/>
<task name="a" WCET="1" period="4" deadline="4" priority="2"/><task task_type="Sporadic" list_activation_dates="1,9" WCET="1" period="4" deadline="4"/></simulation>
