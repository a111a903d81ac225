# Real pages turned by seeded angles up to 12 degrees. The error is in what a tool finds, less what it finds on the page as given.
$work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/quality/angles')
$tools = [ordered]@{
    'Optimize-Scan'       = { param([string] $Page) -(Optimize-Scan $Page -Step Straighten).History.GetSteps()[-1].Parameters.Angle }
    'convert -deskew 40%' = { param([string] $Page) -[double](Invoke-Native 'convert', $Page, '-deskew', '40%', '-format', '%[deskew:angle]', 'info:') }
    'unpaper'             = {
        param([string] $Page)
        $others = '--no-blackfilter', '--no-noisefilter', '--no-blurfilter', '--no-grayfilter', '--no-border-scan', '--no-mask-center'
        $log = unpaper -v --overwrite --test-only --deskew-scan-range 15 @others $Page "$work/unpaper.pgm" 2>&1
        "$log" -match 'rotate \([^)]*\): (-?[\d.]+)' ? [double]::RadiansToDegrees($Matches[1]) : 0
    }
}

$random = [Random]::new(1)
$errors = foreach ($book in Get-ChildItem -LiteralPath (Get-CorpusPath 'pages/books')) {
    $given = @{}
    foreach ($angle in 0, (24 * $random.NextDouble() - 12), (24 * $random.NextDouble() - 12)) {
        Invoke-Native 'convert', $book, '-colorspace', 'Gray', '-background', 'white', '-rotate', $angle, '-depth', '8', "$work/page.pgm"
        Invoke-Native 'convert', "$work/page.pgm", '-compress', 'None', "$work/page.tif"
        foreach ($tool in $tools.Keys) {
            $found = & $tools[$tool] ($tool -eq 'unpaper' ? "$work/page.pgm" : "$work/page.tif")
            if ($angle -eq 0) { $given[$tool] = $found }
            else { [pscustomobject]@{ Tool = $tool; Degrees = [Math]::Abs($found - $given[$tool] - $angle) } }
        }
    }
}
$tools.Keys | ForEach-Object {
    $own = ($errors | Where-Object Tool -eq $_).Degrees
    $all = $own | Measure-Object -Average -Maximum
    [pscustomobject]@{
        'Tool'                  = $_
        'Mean error in degrees' = '{0:0.00}' -f $all.Average
        'Worst'                 = '{0:0.00}' -f $all.Maximum
        'Within 0.3'            = "$(@($own -le 0.3).Count) of $($all.Count)"
    }
} | Format-MarkdownTable
