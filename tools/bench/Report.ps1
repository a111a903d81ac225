# Reports of 50 and of 500 photographs of 12 MP: their size, and how soon Chromium shows their overview.
Import-Module (Get-RepositoryPath 'ImageFilters.psd1')
. (Get-RepositoryPath 'tests/Pester/Servers.ps1')
. (Get-RepositoryPath 'tests/Pester/ReportSupport.ps1')

# Comparing 550 pictures would take minutes, so one picture's entry is added again and again, below the command.
$assembly = (Get-Command Export-ImageReport).ImplementingType.Assembly
$entryType, $fileType = 'ReportEntry', 'ReportFile' | ForEach-Object { $assembly.GetType("ImageFilters.Cmdlets.$_") }
$original = Import-Image (Get-InputFolder 1)
$entry = $entryType::Of(($original | Repair-Image -Effort Fast), $false, [Threading.Tasks.ParallelOptions]::new())

$counts = 50, 500
foreach ($count in $counts) {
    $file = [Activator]::CreateInstance($fileType, "$Work/report-$count.html", [long]100MB, $false)
    $file.Open()
    1..$count | ForEach-Object { $file.Add($entry) }
    $file.Write($file.Rows, $true, $true)
    $file.Dispose()
}

$browser = Start-Browser "$Work/profile"
try {
    $runs = foreach ($count in $counts * 3) {
        Open-Page "report-$count.html"
        Wait-Paint
        $times = Invoke-Script 'return [performance.getEntriesByName("overview")[0], performance.getEntriesByType("navigation")[0]]'
        [pscustomobject]@{ Pictures = $count; Overview = $times[0].startTime / 1000; Loaded = $times[1].duration / 1000 }
    }
}
finally { Stop-Browser $browser }

'| Work | 500 pictures | 50 pictures | Ratio | At most |', '|---|---|---|---|---|'
$few, $many = $runs.Where({ $_.Pictures -eq 50 }, 'Split')
$moments = [ordered]@{ Overview = 'Chromium shows the overview'; Loaded = 'Chromium has read the whole page' }
foreach ($row in $moments.GetEnumerator()) {
    $ofMany, $ofFew = (Get-Median $many.($row.Key)), (Get-Median $few.($row.Key))
    '| {0} | {1:0.00} s | {2:0.00} s | {3} |' -f $row.Value, $ofMany, $ofFew, (Format-Ratio ($ofMany / $ofFew) 2)
}

''
$counts | ForEach-Object {
    $details = (Get-ReportRow "report-$_.html").detail
    [pscustomobject]@{
        Pictures  = $_
        Page      = '{0:0} MB' -f ((Get-Item "report-$_.html").Length / 1MB)
        'In full' = @($details -eq 'full').Count
        Reduced   = @($details -eq 'reduced').Count
    }
} | Format-MarkdownTable
