# The same work held to one core, and on two.
function Get-KernelTimes([string] $Cores) {
    Invoke-Native ('taskset', '-c', $Cores + $Benchmarks + 'kernels', '*12 MP') | Select-String '^\| (.+?) \| (\d+) ms' |
        ForEach-Object { [pscustomobject]@{ Work = $_.Matches[0].Groups[1].Value; Milliseconds = [int]$_.Matches[0].Groups[2].Value } }
    $batch = Get-ModuleCommand "Import-Image $(Get-InputFolder 24) | Invoke-GMS3Filter | Export-Image -Destination out"
    [pscustomobject]@{ Work = '24 JPEGs through GMS3'; Milliseconds = [int](1000 * (Measure-Program ('taskset', '-c', $Cores + $batch)).Seconds) }
}

$one, $two = (Get-KernelTimes '0'), (Get-KernelTimes '0,1')
0..($one.Count - 1) | ForEach-Object {
    [pscustomobject]@{ Work = $one[$_].Work; 'One core' = "$($one[$_].Milliseconds) ms"; 'Two' = "$($two[$_].Milliseconds) ms"; 'Speed-up' = '{0:0.0}' -f ($one[$_].Milliseconds / $two[$_].Milliseconds) }
} | Format-MarkdownTable
