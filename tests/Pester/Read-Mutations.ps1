# Reads seeded mutations of each file in a folder. It names each before it is read, so that a crash or a hang shows its cause.
param([string] $Manifest, [string] $Folder, [int] $Rounds, [int] $FirstRound = 0)

$ProgressPreference = 'SilentlyContinue'
Import-Module $Manifest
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
        [Console]::WriteLine('= ' + @($results).ForEach({ $_ -is [ImageFilters.RasterImage] ? 'picture' : $_.FullyQualifiedErrorId.Split(',')[0] }))
    }
}
$temporary.Delete($true)

# macOS does not give the peak.
$process = Get-Process -Id $PID
[Console]::WriteLine("peak $([Math]::Max($process.PeakWorkingSet64, $process.WorkingSet64))")
