# Whole processes, file to file and with their start, beside the command-line tools.
$many, $one, $small = (Get-InputFolder 24), (Get-InputFolder 1), (Get-InputFolder 1 1152 864)

function Get-MogrifyCommand([string] $Folder) { 'sh', '-c', "mogrify -path out -unsharp 0x1 $Folder/*.jpg" }

'| Work | Ours | Peer | Its time | Ratio | At most |', '|---|---|---|---|---|---|'
$ours, $theirs = Measure-Race (Get-JobCommand $many Invoke-GMS3Filter) (Get-PerFileCommand $many "vips sharpen $many/{} 'out/{}[Q=92,subsample-mode=on]'") 3
Format-RaceRow '24 JPEGs of 12 MP through GMS3' $ours '`vips sharpen`, a process a core' $theirs 0.33
$ours, $theirs = Measure-Race (Get-JobCommand $many Repair-Image) (Get-MogrifyCommand $many)
Format-RaceRow 'The same through Repair-Image' $ours '`mogrify -unsharp 0x1`' $theirs 0.75
$ours, $theirs = Measure-Race (Get-JobCommand (Get-InputFolder 5000 640 480) Invoke-GMS3Filter) (Get-MogrifyCommand (Get-InputFolder 250 640 480))
Format-RaceRow '5,000 JPEGs of 0.3 MP through GMS3' $ours '`mogrify -unsharp 0x1`, 20 times its time for 250' (20 * $theirs) 0.3

# The PNG's time is that of the write alone, in a new process; vips reads an uncompressed copy.
Invoke-Native 'vips', 'copy', "$one/1.jpg", 'raw.v'
$vipsSeconds = Get-Median (1..3 | ForEach-Object { (Measure-Program ('vips', 'copy', 'raw.v', 'out/1.png')).Seconds })
$vipsBytes = (Get-Item out/1.png).Length
$write = Get-ModuleCommand "`$image = Import-Image $one; (Measure-Command { `$image | Export-Image out/1.png }).TotalMilliseconds -as [int]"
Format-RaceRow 'A 12 MP PNG written' ((Get-Median (1..3 | ForEach-Object { [int](Measure-Program $write).Output })) / 1000) '`vips copy`' $vipsSeconds 1
'| Its size | {0:0.0} MB | `vips copy` | {1:0.0} MB | {2} |' -f ((Get-Item out/1.png).Length / 1e6), ($vipsBytes / 1e6), (Format-Ratio ((Get-Item out/1.png).Length / $vipsBytes) 1.1)

$ours, $theirs = Measure-Race (Get-ModuleCommand "Invoke-GMS3Filter $small | Export-Image -Destination out") (@(Get-PowerShellCommand) + '-Command', '$null') 7
Format-RaceRow 'Import, and one 1 MP JPEG through GMS3' $ours 'PowerShell doing nothing' $theirs 1.6
$ours, $theirs = Measure-Race (@(Get-PowerShellCommand) + '-Command', "Copy-Item $small/1.jpg out") (@(Get-PowerShellCommand) + '-Command', '$null') 7
'| For scale: `Copy-Item` on that JPEG, without the module | {0:0.00} s | PowerShell doing nothing | {1:0.00} s | {2:0.00} | |' -f $ours, $theirs, ($ours / $theirs)
''
