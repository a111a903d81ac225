# Ten times the files may cost at most eleven times the time. PowerShell's start and a warm-up are left out.
param([int] $Few = 1000)

$jobs = [ordered]@{
    'A folder into another' = 'Import-Image $in | Export-Image -Destination "$in-out"'
    'Piped, in place'       = 'Get-ChildItem $in | Import-Image -SkipExistingIn $in | Edit-Image -Flip Vertical | Export-Image -Destination $in -Force'
    'Piped, with a suffix'  = 'Get-ChildItem $in | Import-Image -SkipExistingIn $in | Export-Image -Destination $in -Suffix _x'
}
$prepare = '$seed = [ImageFilters.RasterImage]::FromSamples(8, 8, 1, [byte[]](1..64)) | Export-Image out/seed.png -PassThru'
$fill = '$in = (New-Item -ItemType Directory "out/$count").FullName; 1..$count | ForEach-Object { $null = $seed.CopyTo("$in/$_.png") }'
$timed = $jobs.Values.ForEach({ "(Measure-Command { $_ }).TotalMilliseconds -as [int]" }) -join '; '
$script = "$prepare; foreach (`$count in $($Few + 1), $Few, $(10 * $Few)) { $fill; $timed }"
[int[]] $milliseconds = (Measure-Program (Get-ModuleCommand $script)).Output | Select-Object -Skip $jobs.Count

"| Work | $Few files | $(10 * $Few) files | Ratio | At most |", '|---|---|---|---|---|'
for ($row = 0; $row -lt $jobs.Count; $row++) {
    $short, $long = $milliseconds[$row], $milliseconds[$row + $jobs.Count]
    '| {0} | {1} ms | {2} ms | {3} |' -f @($jobs.Keys)[$row], $short, $long, (Format-Ratio ($long / $short) 11)
}
''
