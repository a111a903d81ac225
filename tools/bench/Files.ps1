# Whole processes, file to file and with their start, beside the command-line tools.
$many, $one, $small = (Get-InputFolder 24), (Get-InputFolder 1), (Get-InputFolder 1 1152 864)
$cores = [Environment]::ProcessorCount

function Get-PerFileCommand([string] $Program) { 'sh', '-c', "ls $many | xargs -P $cores -I{} $Program" }
function Format-Row([string] $Work, [double] $Ours, [string] $Peer, [double] $Theirs, [double] $Limit) {
    '| {0} | {1:0.00} s | {2} | {3:0.00} s | {4} |' -f $Work, $Ours, $Peer, $Theirs, (Format-Ratio ($Ours / $Theirs) $Limit)
}

$jpeg = "'out/{}[Q=92,subsample-mode=on]'"
$gms3 = Get-ModuleCommand "Import-Image $many | Invoke-GMS3Filter | Export-Image -Destination out"
'| Work | Ours | Peer | Its time | Ratio | At most |', '|---|---|---|---|---|---|'
Format-Row '24 JPEGs of 12 MP through GMS3' (Get-MedianSeconds $gms3 3) '`vips sharpen`, a process a core' (Get-MedianSeconds (Get-PerFileCommand "vips sharpen $many/{} $jpeg") 1) 0.33
Format-Row 'The same through Repair-Image' (Get-MedianSeconds (Get-ModuleCommand "Import-Image $many | Repair-Image | Export-Image -Destination out") 1) `
    '`mogrify -unsharp 0x1`' (Get-MedianSeconds ('sh', '-c', "mogrify -path out -unsharp 0x1 $many/*.jpg") 1) 0.75

# The PNG's time is that of the write alone, in a new process; vips reads an uncompressed copy.
Invoke-Native 'vips', 'copy', "$one/1.jpg", 'raw.v'
$vipsSeconds = Get-MedianSeconds ('vips', 'copy', 'raw.v', 'out/1.png') 3
$vipsBytes = (Get-Item out/1.png).Length
$write = Get-ModuleCommand "`$image = Import-Image $one; (Measure-Command { `$image | Export-Image out/1.png }).TotalMilliseconds -as [int]"
Format-Row 'A 12 MP PNG written' ((1..3 | ForEach-Object { [int](Measure-Program $write).Output } | Sort-Object)[1] / 1000) '`vips copy`' $vipsSeconds 1
'| Its size | {0:0.0} MB | `vips copy` | {1:0.0} MB | {2} |' -f ((Get-Item out/1.png).Length / 1e6), ($vipsBytes / 1e6), (Format-Ratio ((Get-Item out/1.png).Length / $vipsBytes) 1.1)

Format-Row 'Import, and one 1 MP JPEG through GMS3' (Get-MedianSeconds (Get-ModuleCommand "Invoke-GMS3Filter $small | Export-Image -Destination out") 7) `
    'PowerShell doing nothing' (Get-MedianSeconds (@(Get-PowerShellCommand) + '-Command', '$null') 7) 1.4
''
