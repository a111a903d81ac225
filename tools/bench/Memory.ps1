# Peak memory of the whole process, file to file, as the batch and the picture grow.
function Measure-Batch([string] $Folder, [string] $Filter = 'Invoke-GMS3Filter') {
    $run = Measure-Program (Get-ModuleCommand "Import-Image $Folder | $Filter | Export-Image -Destination out; (Get-Process -Id `$PID).PeakWorkingSet64")
    [pscustomobject]@{ Seconds = $run.Seconds; Megabytes = [double]$run.Output / 1e6 }
}

$few, $many = (Measure-Batch (Get-InputFolder 24)), (Measure-Batch (Get-InputFolder 240))
$small, $large = (Measure-Batch (Get-InputFolder 1)), (Measure-Batch (Get-InputFolder 1 12648 9486))

'| Work | It took | Against | Which took | Ratio | At most |', '|---|---|---|---|---|---|'
'| 240 files of 12 MP, GMS3 | {0:0} MB | 24 files | {1:0} MB | {2} |' -f $many.Megabytes, $few.Megabytes, (Format-Ratio ($many.Megabytes / $few.Megabytes) 1.2)
'| The same | {0:0} MB | the budget | 350 MB | {1} |' -f $many.Megabytes, (Format-Ratio ($many.Megabytes / 350) 1)
'| One file of 120 MP, GMS3 | {0:0} MB | one of 12 MP | {1:0} MB | {2} |' -f $large.Megabytes, $small.Megabytes, (Format-Ratio ($large.Megabytes / $small.Megabytes) 12)
'| The same | {0:0.0} s | one of 12 MP | {1:0.0} s | {2} |' -f $large.Seconds, $small.Seconds, (Format-Ratio ($large.Seconds / $small.Seconds) 12)
foreach ($effort in 'Balanced', 'Best') {
    $repair = Measure-Batch (Get-InputFolder ($effort -eq 'Best' ? 1 : 24)) "Repair-Image -Effort $effort"
    $budget = $effort -eq 'Best' ? 600 : 400
    $ratio = Format-Ratio ($repair.Megabytes / $budget) 1
    '| Repair-Image on 12 MP, {0} | {1:0} MB | the budget | {2} MB | {3} |' -f $effort, $repair.Megabytes, $budget, $ratio
}
$doubled = Measure-Batch (Get-InputFolder 4 2000 1500) 'Repair-Image -Scale 2'
'| Repair-Image from 3 MP to 12 MP | {0:0} MB | the budget | 600 MB | {1} |' -f $doubled.Megabytes, (Format-Ratio ($doubled.Megabytes / 600) 1)
''
