# Dot-sourced by every test file, at discovery and again for the run.
$Repository = Convert-Path "$PSScriptRoot/../.."
$Manifest = Join-Path $Repository 'ImageFilters.psd1'
$Everyday = Join-Path $Repository 'tests/pictures/everyday'
$Golden = Join-Path $Repository 'tests/pictures/golden'
$Samples = Join-Path $Repository 'tests/pictures/samples'
Import-Module $Manifest, "$Repository/tools/BuildSupport.psm1"

# A new folder under the test drive, made the location. Pictures are given as target = name in everyday/.
function Enter-Folder([hashtable] $Pictures = @{}) {
    Set-Location (New-Item -ItemType Directory (Join-Path $TestDrive (New-Guid)))
    foreach ($target in $Pictures.Keys) {
        $path = Join-Path $PWD $target
        $null = [IO.Directory]::CreateDirectory((Split-Path $path))
        [IO.File]::Copy((Join-Path $Everyday $Pictures[$target]), $path)
    }
}

# The files under a folder, hidden ones too, as sorted relative paths. A ledger is left out; Ledger.Tests.ps1 says when there is one.
function Get-Tree([string] $Folder = '.') {
    $root = Convert-Path -LiteralPath $Folder
    [string[]] $paths = @(Get-ChildItem -LiteralPath $root -Recurse -File -Force | Where-Object Name -ne '.imagefilters-ledger' |
            ForEach-Object { [IO.Path]::GetRelativePath($root, $_.FullName) -replace '\\', '/' })
    [Array]::Sort($paths, [StringComparer]::Ordinal)
    $paths
}

function Get-ErrorId([object[]] $Records) { $Records | ForEach-Object { $_.FullyQualifiedErrorId.Split(',')[0] } }

function Get-PixelHash([ImageFilters.RasterImage] $Image) {
    $bytes = [byte[]]::new(2 * $Image.Width * $Image.Height * $Image.Channels)
    [Buffer]::BlockCopy($Image.GetSamples(), 0, $bytes, 0, $bytes.Length)
    "$($Image.Width)x$($Image.Height) $([Convert]::ToHexString([Security.Cryptography.SHA256]::HashData($bytes)))"
}

# Runs a script block in a new PowerShell process, with its arguments as text.
function Invoke-InNewProcess([scriptblock] $Script, [string[]] $Arguments = @()) {
    $file = Join-Path $TestDrive "$(New-Guid).ps1"
    Set-Content -LiteralPath $file -Value "$Script"
    Invoke-Native (@(Get-PowerShellCommand) + '-File' + $file + $Arguments)
}

# Copies a JPEG, and gives it a segment: by default APP1, as EXIF and XMP are.
function Copy-WithSegment([string] $Source, [string] $Target, [byte[]] $Segment, [byte] $Marker = 0xE1) {
    $jpeg, $length = [IO.File]::ReadAllBytes($Source), ($Segment.Length + 2)
    [IO.File]::WriteAllBytes("$PWD/$Target", [byte[]](0xFF, 0xD8, 0xFF, $Marker, ($length -shr 8), ($length -band 0xFF) + $Segment + $jpeg[2..$jpeg.Length]))
}

# The files that the examples in the help and the docs speak of.
function Enter-ExampleFolder {
    Enter-Folder @{ 'photos/phone.jpg' = 'progressive.jpg'; 'photos/2019/old.jpg' = 'grey.jpg'; 'originals/coffee.png' = 'plain.png' }
    Copy-Item "$Everyday/plain.png" ./photos/coffee.png
    Copy-Item "$Golden/colour.png" ./photos/noisy.png
    $null = New-Item -ItemType Directory scans, album
    Copy-Item "$Repository/tests/pictures/reported/dark.jpg" album
    Set-Content skip.csv 'Path', './photos/phone.jpg'
    Copy-Item "$Repository/tests/pictures/pdf/scan.pdf" ./scans/contract.pdf
    Copy-Item "$Repository/tests/pictures/scans/font1-5-75dpi.jpg" ./scans/letter.jpg

    # A night shot: EXIF, big-endian, with ISO 3200 and 2021-03-04 05:06:07 in its Exif directory.
    $tags = '4D4D002A00000008', '0001', '87690004000000010000001A', '00000000', '0002', '88270003000000010C800000', '900300020000001400000038', '00000000'
    $text = [Text.Encoding]::ASCII
    $exif = $text.GetBytes("Exif`0`0") + [Convert]::FromHexString(-join $tags) + $text.GetBytes("2021:03:04 05:06:07`0")
    Copy-WithSegment "$Everyday/progressive.jpg" photos/night.jpg $exif
}

# The PowerShell blocks of one section of a page, in strict mode. The title is a wildcard.
function Get-Example([string] $Page, [string] $Title) {
    $section = (Get-Content -Raw "$Repository/$Page") -split '(?m)^#+ (?=.*\n\n)' -like "$Title*"
    $blocks = [regex]::Matches($section, '(?s)```powershell\n(.*?)```').ForEach({ $_.Groups[1].Value })
    if (-not $blocks) { throw "$Page has no example under $Title." }
    [scriptblock]::Create("Set-StrictMode -Version Latest`n$($blocks -join "`n")")
}

function Test-Tool([string] $Name) { [bool](Get-Command $Name -CommandType Application -ErrorAction Ignore) }

function Test-PrivateMount { $IsLinux -and (Test-Tool unshare) -and (unshare --map-root-user --mount sh -c 'mount -t tmpfs none /mnt && echo yes' 2>$null) }

# ImageMagick 7 has one program, and version 6 a program a verb. Windows has a convert of its own.
$Magick = (Test-Tool magick) ? 'magick' : (-not $IsWindows -and (Test-Tool convert)) ? 'convert' : $null
