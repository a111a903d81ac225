# What the build tasks and the tests share.

function Get-RepositoryPath([string] $Child = '.') {
    [IO.Path]::GetFullPath($Child, (Split-Path $PSScriptRoot))
}

# The optional modules. Each has a project in src, and a folder of its name with its manifest, its notices and its bin.
function Get-CompanionName { 'ImageFilters.MoreFormats', 'ImageFilters.Ocr' }

# Windows will not delete or overwrite a library that a process has loaded, but it lets it be moved. Each call deletes those since freed.
function Move-LoadedLibrary([string[]] $Folder, [string] $Destination) {
    Remove-Item -LiteralPath $Destination -Recurse -Force -ErrorAction Ignore
    foreach ($file in Get-ChildItem -LiteralPath $Folder -Recurse -File -Filter '*.dll' -ErrorAction Ignore) {
        try { $file.OpenWrite().Dispose() }
        catch [IO.IOException] { $file.MoveTo((Join-Path (New-Item -ItemType Directory -Force $Destination) (New-Guid))) }
    }
}

# Runs a program, and throws if it fails.
function Invoke-Native([string[]] $Command) {
    $program, $arguments = $Command
    & $program @($arguments)
    if ($LASTEXITCODE) { throw "'$Command' failed with exit code $LASTEXITCODE." }
}

# The words that start this PowerShell again. As a .NET tool it has no executable of its own.
function Get-PowerShellCommand {
    [Environment]::ProcessPath
    if ((Split-Path ([Environment]::ProcessPath) -LeafBase) -eq 'dotnet') { Join-Path $PSHOME 'pwsh.dll' }
    '-NoProfile', '-NonInteractive'
}

# Runs a script of this folder in a new process. Empty parameters are left out.
function Invoke-Tool([string] $Script, [hashtable] $Parameters = @{}) {
    # Name and value stay one word, so that a wildcard in the value matches no file on its way.
    $arguments = $Parameters.GetEnumerator() | Where-Object Value | ForEach-Object { $_.Value -is [switch] ? "-$($_.Key)" : "-$($_.Key):$($_.Value)" }
    Invoke-Native (@(Get-PowerShellCommand) + '-File' + (Join-Path $PSScriptRoot $Script) + @($arguments))
}

function Invoke-Build([string] $Project) {
    Invoke-Native 'dotnet', 'msbuild', (Get-RepositoryPath $Project), '-restore', '-m', '-p:Configuration=Release', '-v:quiet', '-nologo', '-tl:off'
}

function Get-CorpusPath([string] $Child = '.') {
    if (-not $env:IMAGEFILTERS_CORPUS -or -not (Test-Path -LiteralPath "$env:IMAGEFILTERS_CORPUS/kodak")) {
        throw 'This needs the corpus of public test pictures: set IMAGEFILTERS_CORPUS to its folder. See docs/development.md.'
    }
    Convert-Path -LiteralPath (Join-Path $env:IMAGEFILTERS_CORPUS $Child)
}

# The arguments for a headless Chromium that stays off the network. As root it starts only without its sandbox.
function Get-ChromiumArguments([string] $ProfileFolder) {
    '--headless', '--disable-gpu', '--disable-quic', '--no-first-run', '--disable-background-networking', '--disable-component-update', '--disable-sync'
    '--window-size=1280,900', "--user-data-dir=$ProfileFolder"
    if ([Environment]::IsPrivilegedProcess) { '--no-sandbox' }
}

# Prints objects as a Markdown table, ready for the docs.
function Format-MarkdownTable {
    param([Parameter(ValueFromPipeline)] [pscustomobject] $Row)
    begin { $isFirst = $true }
    process {
        $columns = @($Row.PSObject.Properties)
        if ($isFirst) {
            "| $($columns.Name -join ' | ') |"
            '|---' * $columns.Count + '|'
            $isFirst = $false
        }
        "| $($columns.Value -join ' | ') |"
    }
    end { '' }
}
