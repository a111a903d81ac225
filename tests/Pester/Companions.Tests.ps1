# How the companions are found, loaded and built.
BeforeDiscovery { . "$PSScriptRoot/Support.ps1" }
BeforeAll {
    . "$PSScriptRoot/Support.ps1"
    $Table = Join-Path $Repository 'tests/pictures/text/table.png'
    $Bin = Join-Path $Repository 'ImageFilters.Ocr/bin'
    $Native = "runtimes/$([Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier)/native"

    # The main module, with no companion beside it.
    function Copy-MainModule {
        $null = New-Item -ItemType Directory alone/module
        Copy-Item $Manifest alone
        Copy-Item "$Repository/module/*" alone/module -Recurse
    }
}
AfterAll { Set-Location $Repository }

Describe 'A companion' {
    BeforeEach { Enter-Folder }

    It 'gets one error before any work if it is missing, of another version or incomplete, and loads with stray files beside it' {
        Copy-MainModule
        $whole = New-Item -ItemType Directory "whole/ImageFilters.Ocr/bin/$Native"
        Copy-Item "$Bin/*.dll", "$Bin/models" whole/ImageFilters.Ocr/bin -Recurse
        'desktop.ini', '.DS_Store', 'a.dll', 'zz.so' | ForEach-Object { Set-Content "$whole/$_" stray }
        Copy-Item "$Bin/Clipper2Lib.dll" "$(New-Item -ItemType Directory other/ImageFilters.Ocr/2.0.0/bin)/ImageFilters.Ocr.dll"

        $lines = Invoke-InNewProcess -Arguments "$PWD", $Table, "$Bin/$Native" {
            param([string] $Folder, [string] $Table, [string] $Libraries)
            Import-Module "$Folder/alone/ImageFilters.psd1"
            foreach ($places in 'none', 'other', ('other', 'whole')) {
                $env:PSModulePath = $places.ForEach({ "$Folder/$_" }) -join [IO.Path]::PathSeparator
                try { Import-Image $Table, $Table | Export-Image "$Folder/a.pdf" -Combine -Searchable }
                catch { "$($_.FullyQualifiedErrorId) $_" }
            }
            Copy-Item "$Libraries/*" (Get-Item "$Folder/whole/*/bin/runtimes/*/native")
            (Get-ImageText $Table).Words[0].Text
        }
        $version = (Import-PowerShellDataFile $Manifest).ModuleVersion
        $lines[0] | Should -BeLike "InvalidParameter*-Searchable needs*Install-PSResource ImageFilters.Ocr -Version $version."
        $lines[1] | Should -BeLike "InvalidParameter*needs version $version of ImageFilters.Ocr, and version 2.0.0 is installed*"
        $lines[2] | Should -BeLike 'InvalidParameter*install it again*onnxruntime is missing*'
        $lines[3..9] | Should -Be 'Wholemeal'
        'a.pdf' | Should -Not -Exist
    }

    It 'loads <_> another module''s ONNX Runtime and SkiaSharp, and uses its own' -ForEach 'before', 'after' {
        Copy-Item "$Bin/*.dll", "$Bin/$Native/*" (New-Item -ItemType Directory other) -Exclude ImageFilters*

        # For the other module's copy, which would report its use.
        $env:ORT_DISABLE_TELEMETRY = 1
        Invoke-InNewProcess -Arguments $_, $Manifest, "$PWD/other", $Table {
            param([string] $When, [string] $Manifest, [string] $Other, [string] $Table)
            $ErrorActionPreference = 'Stop'
            Import-Module $Manifest
            if ($When -eq 'before') { $null = Get-ImageText $Table }
            Add-Type -Path "$Other/SkiaSharp.dll", "$Other/Microsoft.ML.OnnxRuntime.dll"
            [SkiaSharp.SKBitmap]::new(3, 2).Width
            [Microsoft.ML.OnnxRuntime.OrtEnv]::Instance().GetAvailableProviders()[-1]
            (Get-ImageText $Table).Words[0].Text
            @((Get-Process -Id $PID).Modules.FileName -match 'ImageFilters\.Ocr.bin.runtimes').Count
        } | Should -Be 3, 'CPUExecutionProvider', 'Wholemeal', 2
    }

    It 'leaves none of the files in which ONNX Runtime keeps its telemetry' -Skip:(-not (Test-PrivateMount)) {
        $user = New-Item -ItemType Directory user
        $fresh = '-u', 'ORT_DISABLE_TELEMETRY', '-u', 'CI', '-u', 'XDG_CACHE_HOME', '-u', 'XDG_DATA_HOME', "HOME=$user"
        $job = "Import-Module '$Manifest'; (Get-ImageText '$Table').Words[0].Text"
        unshare --map-root-user --net env @fresh @(Get-PowerShellCommand) -Command $job | Should -Be 'Wholemeal'
        @(Get-Tree user) -notmatch 'powershell' | Should -BeNullOrEmpty
    }

    It 'for OCR has notices for all that it ships' {
        $notices = Get-Content -Raw "$Bin/../THIRD-PARTY-NOTICES.txt"
        Get-ChildItem $Bin -Recurse -File -Exclude ImageFilters.Ocr.dll | Where-Object { -not $notices.Contains($_.Name) } |
            Should -BeNullOrEmpty
    }
}

Describe 'The build' {
    It 'can replace the libraries of a module that a PowerShell has imported' -Skip:(-not $IsWindows) {
        Enter-Folder
        Copy-MainModule
        Invoke-InNewProcess -Arguments "$PWD", $Repository {
            param([string] $Folder, [string] $Repository)
            Import-Module "$Folder/alone/ImageFilters.psd1", "$Repository/tools/BuildSupport.psm1"
            Move-LoadedLibrary "$Folder/alone/module/bin" "$Folder/loaded"
            Remove-Item "$Folder/alone/module/bin" -Recurse -Force -ErrorAction Stop
            @(Get-ChildItem "$Folder/loaded").Count
        } | Should -BeGreaterThan 1
        'alone/module/bin' | Should -Not -Exist
    }
}
