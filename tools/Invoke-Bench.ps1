# Times the module beside its peers, and prints each figure as a ratio. The sections are the scripts in bench/.
param([string] $Only = '*')

$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
[cultureinfo]::CurrentCulture = [cultureinfo]::InvariantCulture
Import-Module "$PSScriptRoot/BuildSupport.psm1"
$null = Get-CorpusPath
if (-not $IsLinux -or ('vips', 'mogrify', 'chromium', 'exiftool', 'tiffcp').Where({ -not (Get-Command $_ -ErrorAction Ignore) })) {
    throw 'The benchmarks need Linux on x64 with the peers. On Debian: apt-get install libvips-tools imagemagick libgtk-3-0 chromium libimage-exiftool-perl libtiff-tools'
}

# A PowerShell that is timed would otherwise also report its start to its maker.
$env:POWERSHELL_TELEMETRY_OPTOUT = 1

# Many laptops lack AVX-512 and VNNI, so the programs that are timed do without: .NET, OpenCV, its Intel kernels, and glibc.
$narrow = @{
    DOTNET_EnableAVX512  = 0
    DOTNET_EnableAVXVNNI = 0
    OPENCV_CPU_DISABLE   = 'AVX512-SKX'
    OPENCV_IPP           = 'avx2'
    GLIBC_TUNABLES       = 'glibc.cpu.hwcaps=-AVX512F,-AVX512VL'
}
$HasAvx512 = [Runtime.Intrinsics.X86.Avx512F]::IsSupported
$narrow.GetEnumerator() | ForEach-Object { Set-Item "env:$($_.Key)" $_.Value }

# The words that give the program after them AVX-512 back.
$WithAvx512 = @('env') + $narrow.Keys.ForEach({ "--unset=$_" })

Invoke-Build 'tests/ImageFilters.Benchmarks'
$Benchmarks = 'dotnet', (Get-RepositoryPath 'artifacts/bin/ImageFilters.Benchmarks/release/ImageFilters.Benchmarks.dll')
$Work = New-Item -ItemType Directory -Force (Get-RepositoryPath 'artifacts/bench')
Set-Location -LiteralPath $Work

# A folder with so many copies of the benchmark picture, as a JPEG.
function Get-InputFolder([int] $Count, [int] $Width = 4000, [int] $Height = 3000, [int] $Noise = 8) {
    $picture, $folder = "${Width}x$Height-$Noise.jpg", "$Count-of-${Width}x$Height-$Noise"
    if (-not (Test-Path $picture)) { Invoke-Native ($Benchmarks + 'picture', $Width, $Height, $Noise, $picture) }
    if (-not (Test-Path $folder)) {
        $null = New-Item -ItemType Directory $folder
        1..$Count | ForEach-Object { $null = New-Item -ItemType HardLink "$folder/$_.jpg" -Target "$Work/$picture" }
    }
    $folder
}

# The seconds that a program takes, starting with an empty folder named out, and what it prints.
function Measure-Program([string[]] $Command) {
    if (Test-Path out) { Remove-Item out -Recurse -Force }
    $null = New-Item -ItemType Directory out
    $clock = [Diagnostics.Stopwatch]::StartNew()
    $output = Invoke-Native $Command
    [pscustomobject]@{ Seconds = $clock.Elapsed.TotalSeconds; Output = $output }
}

function Get-Median([double[]] $Values) { @($Values | Sort-Object)[[Math]::Floor($Values.Count / 2)] }

# The median seconds of two programs that take turns, so that a machine whose speed drifts favours neither.
function Measure-Race([string[]] $Ours, [string[]] $Theirs, [int] $Runs = 1) {
    $rounds = 1..$Runs | ForEach-Object { @{ Ours = (Measure-Program $Ours).Seconds; Theirs = (Measure-Program $Theirs).Seconds } }
    'Ours', 'Theirs' | ForEach-Object { Get-Median $rounds.$_ }
}

# The words that run a script in a new PowerShell with the module imported.
function Get-ModuleCommand([string] $Script) {
    @(Get-PowerShellCommand) + '-Command', "`$ErrorActionPreference = 'Stop'; `$ProgressPreference = 'SilentlyContinue'; Import-Module ../../ImageFilters.psd1; $Script"
}

function Format-Ratio([double] $Ratio, [double] $Limit) { '{0:0.00} | {1}{2}' -f $Ratio, $Limit, ($Ratio -gt $Limit ? ', missed' : '') }

function Format-RaceRow([string] $Work, [double] $Ours, [string] $Peer, [double] $Theirs, [double] $Limit) {
    '| {0} | {1:0.00} s | {2} | {3:0.00} s | {4} |' -f $Work, $Ours, $Peer, $Theirs, (Format-Ratio ($Ours / $Theirs) $Limit)
}

# The words that run a program once for each file of a folder, a process a core. The program gets the file's name as {}.
function Get-PerFileCommand([string] $Folder, [string] $Program) { 'sh', '-c', "ls $Folder | xargs -P $([Environment]::ProcessorCount) -I{} $Program" }

function Get-JobCommand([string] $Folder, [string] $Filter) { Get-ModuleCommand "Import-Image $Folder | $Filter | Export-Image -Destination out" }

foreach ($section in Get-ChildItem -LiteralPath "$PSScriptRoot/bench" -Filter '*.ps1' | Where-Object BaseName -like $Only) {
    "## $($section.BaseName)", ''
    & $section.FullName
}
