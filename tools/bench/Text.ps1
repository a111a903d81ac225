# Searchable PDFs: the time beside OCRmyPDF's, the peak memory of a long run against a short one, and how long Ctrl+C takes.
param([int] $Pages = 100)

if (('ocrmypdf', 'img2pdf', 'pdftoppm').Where({ -not (Get-Command $_ -ErrorAction Ignore) })) {
    throw 'This section needs more peers. On Debian: apt-get install ocrmypdf img2pdf poppler-utils'
}

Import-Module "$PSScriptRoot/../DrawnText.psm1"
$files = @(Get-ChildItem -LiteralPath (Get-CorpusPath 'pages/receipts') -Filter '*.jpg') + (New-DensePages dense -Count 4)
Invoke-Native (@('img2pdf', '--output', 'text.pdf') + $files)
Invoke-Native (@('img2pdf', '--output', 'text-long.pdf') + (1..$Pages).ForEach({ $files[$_ % $files.Count] }))

function Measure-Searchable([string] $Pdf) {
    $job = "Import-Image $Pdf | Export-Image out/$Pdf -Searchable"
    $run = Measure-Program (Get-ModuleCommand "$job; (Get-Process -Id `$PID).PeakWorkingSet64")
    [pscustomobject]@{ Seconds = $run.Seconds; Megabytes = [double]$run.Output / 1e6 }
}

$few, $many = (Measure-Searchable text.pdf), (Measure-Searchable text-long.pdf)
$theirs = Measure-Program 'ocrmypdf', '--quiet', 'text.pdf', 'out/text.pdf'

$stops = foreach ($milliseconds in 1000, 1800, 3000) {
    $shell = [powershell]::Create()
    $null = $shell.AddCommand('Import-Module').AddArgument((Get-RepositoryPath 'ImageFilters.psd1')).Invoke()
    $shell.Commands.Clear()
    $null = $shell.AddScript('$args[0] | Import-Image | Export-Image $args[1] -Combine -Searchable -Force')
    $null = $shell.AddArgument($files[-4..-1]).AddArgument("$Work/out/stopped.pdf").BeginInvoke()
    Start-Sleep -Milliseconds $milliseconds
    if ($shell.InvocationStateInfo.State -ne 'Running') { throw 'The run had ended before it was stopped.' }
    (Measure-Command { $shell.Stop() }).TotalSeconds
    $shell.Dispose()
}
$slowest = ($stops | Measure-Object -Maximum).Maximum

'| Work | It took | Against | Which took | Ratio | At most |', '|---|---|---|---|---|---|'
Format-RaceRow "$($files.Count - 4) receipts and 4 dense pages with -Searchable" $few.Seconds '`ocrmypdf`' $theirs.Seconds 1
$growth = Format-Ratio ($many.Megabytes / $few.Megabytes) 1.2
'| {0} such pages | {1:0} MB | {2} pages | {3:0} MB | {4} |' -f $Pages, $many.Megabytes, $files.Count, $few.Megabytes, $growth
'| The same | {0:0} MB | the budget | 900 MB | {1} |' -f $many.Megabytes, (Format-Ratio ($many.Megabytes / 900) 1)
'| Ctrl+C on a dense page | {0:0.00} s | the budget | 2 s | {1} |' -f $slowest, (Format-Ratio ($slowest / 2) 1)
''
