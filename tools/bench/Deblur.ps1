# A JPEG of 12 MP with a shake of 60 pixels that differs between its corners, and what looking for shake costs pictures that have none.
if (-not (Test-Path shaken.jpg)) { Invoke-Native ($Benchmarks + 'shaken', 'shaken.jpg') }
$noisy = Get-InputFolder 1

'| Work | Ours | Against | Which took | Ratio | At most |', '|---|---|---|---|---|---|'
$shaken = Measure-Program (Get-ModuleCommand '$result = Repair-Image shaken.jpg; $result | Export-Image -Destination out
    if (-not $result.History.GetSteps()[-1].Parameters.ContainsKey(''Deblurred'')) { throw ''It was not deblurred.'' }
    (Get-Process -Id $PID).PeakWorkingSet64')
$plain = Get-Median (1..3 | ForEach-Object { (Measure-Program (Get-JobCommand $noisy Repair-Image)).Seconds })
Format-RaceRow 'A shaken JPEG of 12 MP, file to file' $shaken.Seconds 'a noisy one' $plain 8
'| The same | {0:0} MB | the budget | 800 MB | {1} |' -f ($shaken.Output / 1e6), (Format-Ratio ($shaken.Output / 800e6) 1)

$archives = [ordered]@{ '24 clean JPEGs of 12 MP' = Get-InputFolder 24 -Noise 0; '`clean`' = "'$(Get-CorpusPath 'clean')'" }
foreach ($name in $archives.Keys) {
    $folder = $archives[$name]
    $ours, $theirs = Measure-Race (Get-JobCommand $folder Repair-Image) (Get-JobCommand $folder 'Repair-Image -Sharpen 0') 3
    Format-RaceRow $name $ours '`-Sharpen 0`, which looks for no shake' $theirs 1.05
}

Import-Module (Get-RepositoryPath 'ImageFilters.psd1')
$worst = 0.1, 0.3, 0.7 | ForEach-Object {
    $shell = [powershell]::Create()
    $null = $shell.AddCommand('Import-Module').AddArgument((Get-RepositoryPath 'ImageFilters.psd1')).Invoke()
    $shell.Commands.Clear()
    $null = $shell.AddCommand('Repair-Image').AddArgument("$Work/shaken.jpg").BeginInvoke()
    Start-Sleep -Seconds ($_ * $shaken.Seconds)
    (Measure-Command { $shell.Stop() }).TotalSeconds
    $shell.Dispose()
} | Measure-Object -Maximum
Format-RaceRow 'Ctrl+C while it is deblurred' $worst.Maximum 'the budget' 1 1
Invoke-Native ($Benchmarks + 'fourier')
''
