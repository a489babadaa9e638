// Loaded ahead of a program, this prints the peak memory of its process as it ends [bytes].
process.on('exit', () => console.log(`peak ${1024 * process.resourceUsage().maxRSS}`));
