# Resuming over ten times the files may take at most twelve times as long. PowerShell's start and a warm-up are left out.
# The results are copies of their sources, so the first run knows them by their names and starts the ledger, which the second reads.
param([int] $Few = 5000)

$prepare = '$seed = [ImageFilters.RasterImage]::FromSamples(8, 8, 1, [byte[]](1..64)) | Export-Image out/seed.png -PassThru'
$fill = '$in, $done = (New-Item -ItemType Directory "out/$count", "out/$count-done").FullName; ' +
    'foreach ($number in 1..$count) { $null = $seed.CopyTo("$in/$number.png").CopyTo("$done/$number.png") }'
$resume = '(Measure-Command { Import-Image $in -SkipExistingIn $done | Export-Image -Destination $done -InformationVariable told }).TotalMilliseconds -as [int]; ' +
    'if ($told.MessageData.Skipped -ne $count) { throw "Not all were skipped." }'
$script = "$prepare; foreach (`$count in $($Few + 1), $Few, $(10 * $Few)) { $fill; $resume; $resume }"
[int[]] $milliseconds = (Measure-Program (Get-ModuleCommand $script)).Output | Select-Object -Skip 2

"| Resumed, with all done | $Few files | $(10 * $Few) files | Ratio | At most |", '|---|---|---|---|---|'
foreach ($row in 0, 1) {
    $short, $long = $milliseconds[$row], $milliseconds[$row + 2]
    '| {0} | {1} ms | {2} ms | {3} |' -f ('Without a ledger', 'With one')[$row], $short, $long, (Format-Ratio ($long / $short) 12)
}
''
