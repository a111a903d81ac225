# How long Ctrl+C takes to return, at worst over several moments of a run.
Import-Module (Get-RepositoryPath 'ImageFilters.psd1')
$folder = Convert-Path (Get-InputFolder 24)
$pipelines = 'Invoke-GMS3Filter -Iterations 20 | Export-Image', 'Set-ImageSize -Scale 2 | Export-Image', 'Export-Image -Format Webp'

'| Pipeline | Stopped within | Seconds | At most |', '|---|---|---|---|'
foreach ($pipeline in $pipelines) {
    $worst = 200, 500, 900 | ForEach-Object {
        $shell = [powershell]::Create()
        $null = $shell.AddCommand('Import-Module').AddArgument((Get-RepositoryPath 'ImageFilters.psd1')).Invoke()
        $shell.Commands.Clear()
        $null = $shell.AddScript("Import-Image `$args[0] | $pipeline -Destination `$args[1] -Force").AddArgument($folder).AddArgument("$Work/out").BeginInvoke()
        Start-Sleep -Milliseconds $_
        (Measure-Command { $shell.Stop() }).TotalSeconds
        $shell.Dispose()
    } | Measure-Object -Maximum
    '| `{0}` | {1:0} ms | {2} |' -f $pipeline.Replace('|', '\|'), (1000 * $worst.Maximum), (Format-Ratio $worst.Maximum 1)
}
''
