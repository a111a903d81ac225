# Optimize-ImageTone in memory, beside OpenCV's CLAHE.
Invoke-Native ($Benchmarks + 'tone')
