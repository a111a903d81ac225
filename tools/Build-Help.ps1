# Makes Get-Help's MAML and the pages in docs/commands from the cmdlets and their doc comments.
param([switch] $CheckDocs)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/BuildSupport.psm1", "$PSScriptRoot/../ImageFilters.psd1"

$SharedPage = 'input-parameters'
$comments = @{}
$xml = [xml](Get-Content -Raw -LiteralPath (Get-RepositoryPath 'artifacts/bin/ImageFilters.Cmdlets/release/ImageFilters.Cmdlets.xml'))
foreach ($member in $xml.doc.members.member) { $comments[$member.name] = $member }

function Get-Text([Xml.XmlNode] $Node) { ($Node.InnerText -replace '\s+', ' ').Trim() }

function Get-ParameterHelp([Management.Automation.CmdletInfo] $Command, [Management.Automation.ParameterMetadata] $Parameter) {
    $owner = $Command.ImplementingType.GetProperty($Parameter.Name).DeclaringType
    $comment = $comments["P:$($owner.FullName).$($Parameter.Name)"] ?? $(throw "$Command -$($Parameter.Name) has no doc comment.")
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $range = $Parameter.Attributes.Where({ $_ -is [ValidateRange] })
    $set = @($Parameter.ParameterSets.Values)[0]
    [pscustomobject]@{
        Name      = $Parameter.Name
        IsShared  = $owner.IsAssignableFrom([ImageFilters.Cmdlets.ImagePathCommand])
        Type      = $type.Name
        Values    = @(if ($type.IsEnum) { $type.GetEnumNames() } else { $Parameter.Attributes.ValidValues | Where-Object { $_ } })
        Range     = if ($range) { $range.MaxRange -ge [int]::MaxValue ? "from $($range.MinRange)" : "$([decimal]$range.MinRange) to $($range.MaxRange)" }
        Text      = Get-Text $comment['summary']
        Required  = $set.IsMandatory
        Position  = $set.Position -ge 0 ? $set.Position : 'named'
        Pipeline  = $set.ValueFromPipeline ? 'True (ByValue)' : 'False'
        Wildcards = [bool]$Parameter.Attributes.Where({ $_ -is [SupportsWildcards] })
    }
}

function Get-CommandHelp([Management.Automation.CmdletInfo] $Command) {
    $comment = $comments["T:$($Command.ImplementingType.FullName)"]
    $parameters = $Command.Parameters.Values | Where-Object { $Command.ImplementingType.GetProperty($_.Name) } | ForEach-Object { Get-ParameterHelp $Command $_ }
    [pscustomobject]@{
        Command    = $Command
        Synopsis   = Get-Text $comment['summary']
        Paragraphs = @($comment.SelectNodes('remarks/para') | ForEach-Object { Get-Text $_ })
        Parameters = $parameters
        Sets       = @($Command.ParameterSets | ForEach-Object { , @($parameters | Where-Object Name -in $_.Parameters.Name | Sort-Object { -not $_.Required }, { $_.Position -eq 'named' } -Stable) })
        Examples   = @($comment.SelectNodes('example') | ForEach-Object {
                [pscustomobject]@{ Text = Get-Text $_.FirstChild; Code = $_['code'].InnerText.Trim() -replace '\r?\n {0,12}', "`n" }
            })
    }
}

function Protect-Xml([string] $Text) { [Security.SecurityElement]::Escape($Text) }

function ConvertTo-MamlText([string[]] $Paragraphs) { -join $Paragraphs.ForEach({ "<maml:para>$(Protect-Xml $_)</maml:para>" }) }

function ConvertTo-MamlParameter([pscustomobject] $Parameter) {
    $text = @($Parameter.Text) + @(if ($Parameter.Range) { "Range: $($Parameter.Range)." })
    "<command:parameter required='$("$($Parameter.Required)".ToLower())' globbing='$("$($Parameter.Wildcards)".ToLower())' pipelineInput='$($Parameter.Pipeline)' position='$($Parameter.Position)'>"
    "<maml:name>$($Parameter.Name)</maml:name><maml:description>$(ConvertTo-MamlText $text)</maml:description>"
    if ($Parameter.Values) {
        "<command:parameterValueGroup>$(-join $Parameter.Values.ForEach({ "<command:parameterValue required='false'>$_</command:parameterValue>" }))</command:parameterValueGroup>"
    }
    if ($Parameter.Type -ne 'SwitchParameter') { "<command:parameterValue required='true'>$($Parameter.Type)</command:parameterValue>" }
    "<dev:type><maml:name>$($Parameter.Type)</maml:name></dev:type></command:parameter>"
}

function ConvertTo-Maml([pscustomobject] $Help) {
    $command = $Help.Command
    $schemas = 'http://schemas.microsoft.com/maml'
    "<command:command xmlns:maml='$schemas/2004/10' xmlns:command='$schemas/dev/command/2004/10' xmlns:dev='$schemas/dev/2004/10'>"
    "<command:details><command:name>$command</command:name><command:verb>$($command.Verb)</command:verb><command:noun>$($command.Noun)</command:noun>"
    "<maml:description>$(ConvertTo-MamlText $Help.Synopsis)</maml:description></command:details>"
    "<maml:description>$(ConvertTo-MamlText $Help.Paragraphs)</maml:description><command:syntax>"
    foreach ($set in $Help.Sets) { "<command:syntaxItem><maml:name>$command</maml:name>$($set.ForEach({ ConvertTo-MamlParameter $_ }))</command:syntaxItem>" }
    "</command:syntax><command:parameters>$($Help.Parameters.ForEach({ ConvertTo-MamlParameter $_ }))</command:parameters>"
    $types = $command.OutputType.ForEach({ "<command:returnValue><dev:type><maml:name>$($_.Name)</maml:name></dev:type></command:returnValue>" })
    "<command:returnValues>$types</command:returnValues><command:examples>"
    foreach ($example in $Help.Examples) {
        "<command:example><maml:title>--- $(Protect-Xml $example.Text.TrimEnd('.')) ---</maml:title><dev:code>$(Protect-Xml $example.Code)</dev:code><dev:remarks /></command:example>"
    }
    '</command:examples></command:command>'
}

function ConvertTo-Table([pscustomobject[]] $Parameters) {
    '| Parameter | Takes | Meaning |', '|---|---|---|'
    foreach ($parameter in $Parameters) {
        $takes = $parameter.Values ? $parameter.Values -join ', ' : ($parameter.Range ?? $parameter.Type -replace 'SwitchParameter', 'switch')
        "| ``-$($parameter.Name)`` | $takes | $($parameter.Text.Replace('|', '\|')) |"
    }
}

function ConvertTo-SharedPage([pscustomobject[]] $Helps) {
    '<!-- Made by build.ps1 from the doc comments of ImagePathCommand and its base classes. Edit those. -->', '# Input parameters', ''
    'The commands that read pictures share these parameters. The page of each command says which of them it takes.', ''
    ConvertTo-Table @($Helps.Parameters | Where-Object IsShared | Group-Object Name | ForEach-Object { $_.Group[0] })
}

function ConvertTo-Page([pscustomobject] $Help) {
    "<!-- Made by build.ps1 from the doc comments of $($Help.Command.ImplementingType.Name). Edit those. -->"
    "# $($Help.Command)", '', $Help.Synopsis, ''
    $Help.Paragraphs.ForEach({ $_; '' })
    "Emits ``$($Help.Command.OutputType.Name -join '` or `')``.", '', '## Parameters'
    $shared, $own = $Help.Parameters.Where({ $_.IsShared }, 'Split')
    if ($shared) { '', "It takes the [input parameters]($SharedPage.md) ``-$($shared.Name -join '`, `-')``." }
    if ($own) { ''; ConvertTo-Table $own }
    '', '## Examples'
    $Help.Examples.ForEach({ '', $_.Text, '', '```powershell', $_.Code, '```' })
}

$helps = Get-Command -Module ImageFilters | ForEach-Object { Get-CommandHelp $_ }
$maml = "<helpItems schema='maml' xmlns='http://msh'>", ($helps | ForEach-Object { ConvertTo-Maml $_ }), '</helpItems>' | ForEach-Object { $_ }

# Get-Help looks for a language folder beside the manifest and nowhere else.
$helpFolder = New-Item -ItemType Directory -Force (Get-RepositoryPath 'en-US')
([xml]($maml -join "`n")).Save("$helpFolder/ImageFilters.Cmdlets.dll-Help.xml")
Copy-Item -LiteralPath (Get-RepositoryPath 'module/about_ImageFilters.help.txt') -Destination $helpFolder

$pages = @{ $SharedPage = ConvertTo-SharedPage $helps }
foreach ($help in $helps) { $pages[$help.Command.Name] = ConvertTo-Page $help }
foreach ($name in $pages.Keys) {
    $path = Get-RepositoryPath "docs/commands/$name.md"
    $page = ($pages[$name] -join "`n") + "`n"
    if ((Test-Path -LiteralPath $path) -and [IO.File]::ReadAllText($path) -ceq $page) { continue }
    if ($CheckDocs) { throw "$path is out of date. Run ./build.ps1 and commit it." }
    [IO.File]::WriteAllText($path, $page)
}
