# The companion module, through the commands. The native decoders meet damaged files in a process of their own.
BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $Phones = Join-Path $Repository 'tests/pictures/phones'
}
AfterAll { Set-Location $Repository }

Describe 'The companion module' {
    BeforeEach { Enter-Folder }

    It 'is not loaded until a file needs it, and then beside another Magick.NET that keeps its own coders' {
        $system = [Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier
        $bin = "$Repository/ImageFilters.MoreFormats/bin"
        Copy-Item "$bin/Magick.NET*.dll", "$bin/runtimes/$system/native/*" (New-Item -ItemType Directory other)
        Invoke-InNewProcess -Arguments $Manifest, "$PWD/other", $Everyday, $Phones {
            param([string] $Manifest, [string] $Other, [string] $Everyday, [string] $Phones)
            $ErrorActionPreference = 'Stop'
            Import-Module $Manifest
            $null = Import-Image "$Everyday/cmyk.jpg"
            @([Runtime.Loader.AssemblyLoadContext]::All.Name -eq 'ImageFilters.MoreFormats').Count
            Add-Type -Path "$Other/Magick.NET.Core.dll", "$Other/Magick.NET-Q8-AnyCPU.dll"
            [ImageMagick.MagickNET]::Initialize()
            (Import-Image "$Phones/turned.heic").Width
            [ImageMagick.MagickImage]::new("$Everyday/plain.png").Height
        } | Should -Be 0, 96, 64
    }

    It 'is named in the error where it is missing, and found once it is on the module path' {
        $null = New-Item -ItemType Directory alone/module, modules/ImageFilters.MoreFormats
        Copy-Item $Manifest alone
        Copy-Item "$Repository/module/*" alone/module -Recurse
        $lines = Invoke-InNewProcess -Arguments "$PWD", $Repository, $Phones {
            param([string] $Folder, [string] $Repository, [string] $Phones)
            Import-Module "$Folder/alone/ImageFilters.psd1"
            $env:PSModulePath = "$Folder/modules"
            Import-Image "$Phones/photo.avif", "$Phones/photo.jxl", "$Phones/plain.heic" 2>&1 | ForEach-Object { "$($_.FullyQualifiedErrorId) $_" }
            try { Export-Image -InputObject $Phones -Destination "$Folder/out" -Format Avif } catch { "$($_.FullyQualifiedErrorId) $_" }
            $env:PSModulePath += [IO.Path]::PathSeparator + $Repository
            (Import-Image "$Phones/plain.heic").Width
        }
        $lines | Should -HaveCount 5
        $lines[0..2] | Should -BeLike 'UnsupportedFormat*Install-PSResource ImageFilters.MoreFormats*'
        $lines[3] | Should -BeLike 'InvalidParameter*Install-PSResource ImageFilters.MoreFormats*'
        $lines[4] | Should -Be 96
    }

    It 'names a temporary folder that is missing, and needs none for JPEG XL' {
        $lines = Invoke-InNewProcess -Arguments $Manifest, $Phones, "$PWD" {
            param([string] $Manifest, [string] $Phones, [string] $Folder)
            Import-Module $Manifest
            $env:TMPDIR = $env:TMP = Join-Path $Folder absent
            Import-Image "$Phones/plain.heic" 2>&1 | ForEach-Object { "$($_.FullyQualifiedErrorId) $_" }
            Import-Image "$Phones/photo.jxl" | Export-Image "$Folder/a.avif" 2>&1 | ForEach-Object { "$($_.FullyQualifiedErrorId) $_" }
            (Import-Image "$Phones/photo.jxl" | Export-Image "$Folder/a.jxl" -PassThru).Name
        }
        $lines[0] | Should -BeLike 'ReadFailed*temporary folder*absent*'
        $lines[1] | Should -BeLike 'WriteFailed*temporary folder*absent*'
        $lines[2] | Should -Be 'a.jxl'
    }

    It 'names a temporary folder that is full or read-only, and leaves nothing in it' -Skip:(-not (Test-PrivateMount)) {
        $null = New-Item -ItemType Directory disk
        Set-Content job.ps1 {
            param([string] $Manifest, [string] $Phones, [string] $Everyday)
            Import-Module $Manifest
            function Invoke-Job([string] $Case) {
                $quietly = @{ ErrorVariable = '+faults'; ErrorAction = 'SilentlyContinue' }
                $null = Import-Image "$Phones/photo.avif" @quietly
                Import-Image "$Everyday/plain.png" | Export-Image "$Case.avif" @quietly
                "${Case}: $($faults.Where({ "$_" -like '*temporary folder*disk*' }).Exception.ForEach({ $_.GetType().Name })) $((Get-ChildItem disk).Name)"
            }
            mount -t tmpfs -o size=256k none disk
            $env:TMPDIR = "$PWD/disk"
            Invoke-Job roomy
            [IO.File]::WriteAllBytes("$PWD/disk/filler", [byte[]]::new(256KB))
            Invoke-Job full
            mount -o remount,ro disk
            Invoke-Job locked
        }
        $lines = unshare --map-root-user --mount @(Get-PowerShellCommand) -File job.ps1 $Manifest $Phones $Everyday
        $lines.Trim() | Should -Be 'roomy:', 'full: IOException IOException filler', 'locked: IOException IOException filler'
        (Get-ChildItem *.avif).Name | Should -Be 'roomy.avif'
    }

    It 'has notices for all that it ships' {
        $folder = "$Repository/ImageFilters.MoreFormats"
        $notices = Get-Content -Raw "$folder/THIRD-PARTY-NOTICES.txt"
        Get-ChildItem "$folder/bin" -Recurse -File -Filter 'Magick*' | Where-Object { -not $notices.Contains($_.Name) } | Should -BeNullOrEmpty
        $libraries = Get-Content -Raw "$folder/bin/Magick.NET-Notice.txt"
        'ImageMagick', 'libheif', 'libde265', 'aom', 'libjxl', 'lcms' | Where-Object { $libraries -notmatch "\[ ?$_ \d" } | Should -BeNullOrEmpty
    }

    It 'ends each damaged file in a picture or in one error, within caps on time and memory' {
        $rounds = [int]($env:IMAGEFILTERS_MUTATIONS ?? 60)
        $seeds = Get-ChildItem $Phones -File
        $script = "$PSScriptRoot/Read-Mutations.ps1"
        $program, $arguments = @(Get-PowerShellCommand) + '-File', $script, $Manifest, $Phones, $rounds
        $child = Start-Process $program $arguments.ForEach({ "`"$_`"" }) -PassThru -NoNewWindow -RedirectStandardOutput log.txt

        # Only a hang reaches the cap.
        if (-not $child.WaitForExit([timespan]::FromSeconds(120 + $rounds * $seeds.Count))) { $child.Kill() }
        $log = Get-Content log.txt
        $log[-1] | Should -BeLike 'peak *' -Because 'the last file named has crashed or hung the process'
        [double]$log[-1].Split(' ')[1] | Should -BeLessThan 1GB
        $outcomes = $log -like '= *'
        $outcomes | Should -HaveCount ($rounds * $seeds.Count)
        $outcomes -notmatch '^= (picture|NotAnImage|Unsupported(Format|Feature)|(Truncated|Damaged)Image|ImageTooLarge|OutOfMemory)$' | Should -BeNullOrEmpty
        $outcomes | Should -Contain '= picture'
        $outcomes | Should -Contain '= DamagedImage'
    }
}
