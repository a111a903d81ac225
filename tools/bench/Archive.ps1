# An archive that needs nothing: whole processes, file to file and with their start.
$clean = Get-InputFolder 24 -Noise 0
$mainJob = Get-JobCommand $clean Repair-Image

'| Work | Ours | Peer | Its time | Ratio | At most |', '|---|---|---|---|---|---|'
$ours, $theirs = Measure-Race $mainJob (Get-PerFileCommand $clean "vips sharpen $clean/{} 'out/{}[Q=92,subsample-mode=on]'") 3
Format-RaceRow '24 clean JPEGs of 12 MP through Repair-Image' $ours '`vips sharpen`, a process a core' $theirs 0.25
$ours, $theirs = Measure-Race (Get-ModuleCommand "`$found = Measure-ImageDamage $clean") (Get-PerFileCommand $clean "vips avg $clean/{}") 5
Format-RaceRow '`Measure-ImageDamage` on them' $ours '`vips avg`, a process a core' $theirs 1.5
$ours, $theirs = Measure-Race (Get-ModuleCommand "Get-ChildItem $clean | Repair-Image | Export-Image -Destination out") $mainJob 11
Format-RaceRow 'Repair-Image on them, piped from `Get-ChildItem`' $ours 'our own time for the folder' $theirs 1.15
''
