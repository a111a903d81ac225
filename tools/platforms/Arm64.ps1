# Linux's .NET for Arm64 under qemu: the networks' stored case, the golden pictures, and the main job beside this machine's results.
Install-DebianPackage qemu-user, libc6-arm64-cross, libstdc++6-arm64-cross
$folder = Get-ForeignPowerShell linux-arm64
$expected = [IO.Directory]::CreateTempSubdirectory('imagefilters-')
try {
    Invoke-Tool 'platforms/Invoke-MainJob.ps1' @{ Destination = $expected.FullName } | Out-Host
    $shell = 'env', 'DOTNET_EnableWriteXorExecute=0', 'DOTNET_TieredCompilation=0', 'DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1'
    $shell += 'POWERSHELL_TELEMETRY_OPTOUT=1', "IMAGEFILTERS_EXPECTED=$expected", 'qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', "$folder/pwsh"
    Invoke-ForeignXUnit $shell 'ImageFilters.Tests.Kernels.LanesTests.*', '*NetworkTests*PyTorchGave'
    Invoke-ForeignPester $shell Golden, MainJob
}
finally {
    $expected.Delete($true)
}
