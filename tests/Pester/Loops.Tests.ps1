# Commands in pipelines of their own: in loops, in variables and in functions.
BeforeAll { . "$PSScriptRoot/Support.ps1" }
AfterAll { Set-Location $Repository }

Describe 'A destination inside the source' {
    BeforeEach { Enter-Folder @{ 'p/a.png' = 'plain.png'; 'p/sub/b.jpg' = 'grey.jpg' } }

    It 'is not read back in by <Name>' -ForEach @(
        @{ Name = 'an export in a loop'; Job = { Import-Image p -Recurse | ForEach-Object { $_ | Invoke-GMS3Filter | Export-Image -Destination p/out -Force } } }
        @{ Name = 'a loop over facts'; Job = { Get-ImageInfo p -Recurse | ForEach-Object { $_ | Invoke-GMS3Filter | Export-Image -Destination p/out -Force } } }
        @{ Name = 'a loop over measurements'; Job = { foreach ($one in Measure-NoiseSigma p -Recurse) { $one | Export-Image -Destination p/out -Force } } }
        @{ Name = 'a variable'; Job = { $all = Import-Image p -Recurse; $all | Export-Image -Destination p/out -Force } }
        @{ Name = 'a reader in a script block'; Job = { & { Invoke-GMS3Filter p -Recurse } | Export-Image -Destination p/out -Force } }
        @{ Name = 'a reader in a loop'; Job = {
                Get-ChildItem p -Recurse -File | ForEach-Object { Import-Image $_ } | Export-Image -Destination p/out -RelativeTo p -Force
            }
        }
    ) {
        $ErrorActionPreference = 'Stop'
        1..3 | ForEach-Object { & $Job }
        Get-Tree p | Should -Be 'a.png', 'out/a.png', 'out/sub/b.jpg', 'sub/b.jpg'
    }

    It 'is left out by a reader in the same pipeline, whatever stands between them' {
        Import-Image p -Recurse | Export-Image -Destination p/out
        $seen = [Collections.Generic.List[string]]::new()
        Get-ImageInfo p -Recurse | ForEach-Object { $seen.Add($_.Name); $_ } | Sort-Object Name | Export-Image -Destination p/out -Force
        $seen | Should -Be 'a.png', 'b.jpg'
    }

    It 'is not hidden from a reader in another pipeline' {
        Import-Image p -Recurse | Export-Image -Destination p/out
        $seen = [Collections.Generic.List[string]]::new()
        Get-Item p/a.png | ForEach-Object {
            Get-ImageInfo p -Recurse | ForEach-Object { $seen.Add($_.Name) }
            (Import-Image p -Recurse).ForEach({ $seen.Add($_.Name) })
            $_
        } | Export-Image -Destination p/out -Force
        $seen.Count | Should -Be 8
    }

    It 'may still be filtered in place, folder by folder' {
        Get-ChildItem p -Recurse -File | Import-Image | ForEach-Object {
            $_ | Set-ImageSize -Width 10 | Export-Image -Destination (Split-Path $_.SourcePath) -Force
        }
        (Get-ImageInfo p -Recurse).Width | Should -Be 10, 10
    }

    It 'is resumed in place, subfolders too, with the export in a loop' {
        1..2 | ForEach-Object {
            Get-ChildItem p -Recurse -File | Import-Image -SkipExistingIn p | ForEach-Object {
                $_ | Set-ImageSize -Scale 0.5 | Export-Image $_.SourcePath -Force
            }
        }
        (Get-ImageInfo p -Recurse).Width | Should -Be 48, 48
    }

    It 'is resumed by a reader in a loop, under the names of the export after it' {
        Import-Image p | Export-Image -Destination out -Suffix _x
        ('p' | ForEach-Object { Import-Image $_ -Recurse -SkipExistingIn out } | Export-Image -Destination out -Suffix _x -PassThru -ErrorAction Stop).Name |
            Should -Be 'b_x.jpg'
    }
}

Describe 'Files that are piped in their order, and so are read ahead' {
    BeforeEach {
        Enter-Folder
        $null = New-Item -ItemType Directory p
        1..8 | ForEach-Object { [ImageFilters.RasterImage]::FromSamples(1, 1, 3, [byte[]]($_, 0, 0)) | Export-Image "p/$_.bmp" }
    }

    It 'each leave before the next one comes' {
        Get-ChildItem p -PipelineVariable file | Import-Image | ForEach-Object { "$($file.BaseName)=$($_.GetPixel(0, 0)[0])" } |
            Should -Be (1..8).ForEach({ "$_=$_" })
    }

    It 'are read as they are when they come, even with their old size and time' {
        $other = [ImageFilters.RasterImage]::FromSamples(1, 1, 3, [byte[]](99, 0, 0)) | Export-Image -AsByteArray -Format Bmp
        Get-ChildItem p | ForEach-Object {
            Start-Sleep -Milliseconds 30
            $time = $_.LastWriteTimeUtc
            [IO.File]::WriteAllBytes($_.FullName, $other)
            $_.LastWriteTimeUtc = $time
            $_
        } | Import-Image | ForEach-Object { $_.GetPixel(0, 0)[0] } | Should -Be (, 99 * 8)
    }

    It 'give no picture and no error for a file that never comes' {
        Set-Content p/5.bmp 'no picture'
        (Get-ChildItem p | Where-Object BaseName -notin 5, 6 | Import-Image -ErrorAction Stop).BaseName | Should -Be 1, 2, 3, 4, 7, 8
    }
}

Describe 'A failure in ForEach-Object -Parallel' {
    BeforeAll { . "$PSScriptRoot/ReportSupport.ps1" }
    BeforeEach { Enter-Folder @{ 'p/a.png' = 'plain.png' } }

    It 'has its row in a report' {
        Set-Content p/b.png 'no picture'
        Get-ChildItem p | ForEach-Object -Parallel { Import-Module $using:Manifest; $_ | Edit-Image -Rotate 90 -ErrorAction Ignore } |
            Export-ImageReport report.html
        (Get-ReportRow | Where-Object name -eq b.png).brief | Should -Be 'failed'
    }

    It 'is not counted by an export that comes before it' {
        $failed = [Threading.ManualResetEventSlim]::new()
        & { Import-Image p, p; $null = $failed.Wait(60000) } |
            Export-Image { "out/$(New-Guid).png" } -ThrottleLimit 1 -PassThru -InformationVariable told |
            ForEach-Object -Parallel {
                Import-Module $using:Manifest
                $_ | Import-Image -Frame 2 -ErrorAction Ignore
                ($using:failed).Set()
            }
        $told.MessageData.Written, $told.MessageData.Failed | Should -Be 2, 0
    }
}
