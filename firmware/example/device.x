/* It takes no interrupts but SysTick, so has none to name. A PAC would supply this file. */
