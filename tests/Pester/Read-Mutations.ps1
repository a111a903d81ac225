# Reads seeded mutations of each file in a folder. It names each before it is read, so that a crash or a hang shows its cause.
# With -Write, a file that was read whole is cropped and written again.
param([string] $Manifest, [string] $Folder, [int] $Rounds, [int] $FirstRound = 0, [switch] $Write)

$ProgressPreference = 'SilentlyContinue'
Import-Module $Manifest

function Get-Outcome([object] $Result) {
    if ($Result -is [Management.Automation.ErrorRecord]) { return $Result.FullyQualifiedErrorId.Split(',')[0] }
    $Result -is [ImageFilters.RasterImage] ? 'picture' : 'written'
}

$temporary = [IO.Directory]::CreateTempSubdirectory('imagefilters-test-')
foreach ($seed in Get-ChildItem -LiteralPath $Folder -File) {
    $path = Join-Path $temporary $seed.Name
    foreach ($round in $FirstRound..($FirstRound + $Rounds - 1)) {
        $random = [Random]::new($round * 100003 + $seed.Length)
        $bytes = [IO.File]::ReadAllBytes($seed.FullName)

        # Half of the changes hit the boxes and the coders' own headers, which come first.
        foreach ($change in 0..$random.Next(4)) {
            $at = $random.Next($random.Next(2) ? $bytes.Length : [Math]::Min($bytes.Length, 900))
            $bytes[$at] = $round % 2 ? $bytes[$at] -bxor (1 -shl $random.Next(8)) : (0, 0x7F, 0xFF)[$random.Next(3)]
        }
        [IO.File]::WriteAllBytes($path, $round % 10 ? $bytes : [byte[]]$bytes[0..$random.Next($bytes.Length)])

        [Console]::WriteLine("$($seed.Name), round $round")
        $results = Import-Image -LiteralPath $path -MaxMegapixels 16 -WarningAction SilentlyContinue 2>&1
        if ($Write -and @($results)[-1] -is [ImageFilters.RasterImage]) {
            $results = @($results) + @($results.Crop(0, 0, 1, 1) | Export-Image -AsByteArray -WarningAction SilentlyContinue 2>&1)
        }
        [Console]::WriteLine('= ' + @($results).ForEach({ Get-Outcome $_ }))
    }
}
$temporary.Delete($true)

# macOS does not give the peak.
$process = Get-Process -Id $PID
[Console]::WriteLine("peak $([Math]::Max($process.PeakWorkingSet64, $process.WorkingSet64))")
