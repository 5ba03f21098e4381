# Makes what Get-Help shows from the pages in docs/cmdlets. Syntax, types and positions come from the cmdlets themselves.

. "$PSScriptRoot/Common.ps1"

function ConvertTo-PlainText {
    param([string] $Markdown)

    $Markdown -replace '(?m)^(```.*|\|[-| ]+\|)\n?' -replace '\[([^\]]+)\]\([^)]+\)', '$1' -replace '`|\*\*' -replace '\\\|', '|'
}

function Format-Text {
    param([string] $Text)

    [Security.SecurityElement]::Escape($Text)
}

function Format-Paragraphs {
    param([string] $Markdown)

    # Table rows and list items keep their lines; other line breaks are only wrapping.
    $paragraphs = (ConvertTo-PlainText $Markdown) -replace '(?m)^\| (.+?) \| (.+) \|$', '- $1: $2' -split '\n\n' -replace '\n(?!- )\s*', ' '
    -join $paragraphs.ForEach{ "<maml:para>$(Format-Text $_)</maml:para>" }
}

function Format-Parameter {
    param([Management.Automation.CommandParameterInfo] $Parameter, [string] $Description, [int] $FirstPosition)

    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $valueSet = $Parameter.Attributes.Where{ $_ -is [ValidateSet] }
    $choices = if ($valueSet) { $valueSet.ValidValues } elseif ($type.IsEnum) { [Enum]::GetNames($type) }
    $wildcards = [bool]$Parameter.Attributes.Where{ $_ -is [SupportsWildcards] }
    $position = if ($Parameter.Position -lt 0) { 'named' } else { $Parameter.Position - $FirstPosition }
    $piped = if ($Parameter.ValueFromPipeline) { 'True (ByValue)' } else { 'False' }
    "<command:parameter required='$("$($Parameter.IsMandatory)".ToLower())' globbing='$("$wildcards".ToLower())' pipelineInput='$piped' position='$position' aliases='$($Parameter.Aliases -join ', ')'>"
    "<maml:name>$($Parameter.Name)</maml:name><maml:description>$(Format-Paragraphs $Description)</maml:description>"
    if ($choices) { "<command:parameterValueGroup>$($choices.ForEach{ "<command:parameterValue required='false'>$_</command:parameterValue>" })</command:parameterValueGroup>" }
    if ($type -ne [switch]) { "<command:parameterValue required='true'>$($type.Name)</command:parameterValue>" }
    "<dev:type><maml:name>$($type.Name)</maml:name></dev:type></command:parameter>"
}

function Format-Command {
    param([Management.Automation.CmdletInfo] $Command, [hashtable] $SharedParameters)

    $page = & "$PSScriptRoot/Read-HelpPage.ps1" "$Root/docs/cmdlets/$Command.md"
    $own = { $_.Name -notin [Management.Automation.Cmdlet]::CommonParameters }
    $all = $Command.ParameterSets.Parameters | Where-Object $own | Sort-Object Name -Unique
    $first = ($all.Position | Where-Object { $_ -ge 0 } | Measure-Object -Minimum).Minimum
    $format = { Format-Parameter $_ ($page.Parameters[$_.Name] ?? $SharedParameters[$_.Name] ?? $(throw "$Command -$($_.Name) is not documented.")) $first }

    "<command:command xmlns:maml='http://schemas.microsoft.com/maml/2004/10' xmlns:command='http://schemas.microsoft.com/maml/dev/command/2004/10' xmlns:dev='http://schemas.microsoft.com/maml/dev/2004/10'>"
    "<command:details><command:name>$Command</command:name><command:verb>$($Command.Verb)</command:verb><command:noun>$($Command.Noun)</command:noun>"
    "<maml:description>$(Format-Paragraphs $page.Synopsis)</maml:description></command:details>"
    "<maml:description>$(Format-Paragraphs $page.Description)</maml:description><command:syntax>"
    foreach ($set in $Command.ParameterSets) {
        "<command:syntaxItem><maml:name>$Command</maml:name>"
        $set.Parameters | Where-Object $own | ForEach-Object $format
        '</command:syntaxItem>'
    }
    '</command:syntax><command:parameters>'
    $all | ForEach-Object $format
    '</command:parameters><command:returnValues>'
    foreach ($type in $page.Outputs.Keys -ne '') {
        "<command:returnValue><dev:type><maml:name>$type</maml:name></dev:type><maml:description>$(Format-Paragraphs $page.Outputs[$type])</maml:description></command:returnValue>"
    }
    '</command:returnValues>'

    # As a related link, this would make Get-Help suggest -Online, for which there is no address.
    '<maml:alertSet><maml:alert><maml:para>Get-Help about_ImpulseDenoise describes input and errors.</maml:para></maml:alert></maml:alertSet>'
    '<command:examples>'
    foreach ($example in $page.Examples) {
        "<command:example><maml:title>--- $(Format-Text $example.Title) ---</maml:title><dev:code>$(Format-Text $example.Code)</dev:code>"
        "<dev:remarks>$(Format-Paragraphs $example.Remarks)</dev:remarks></command:example>"
    }
    '</command:examples></command:command>'
}

$module = Import-Module "$Root/ImpulseDenoise.psd1" -PassThru
$about = "$Root/docs/cmdlets/about_ImpulseDenoise.md"
$shared = (& "$PSScriptRoot/Read-HelpPage.ps1" $about).Parameters
$commands = $module.ExportedCmdlets.Values | ForEach-Object { Format-Command $_ $shared }

Reset-Folder "$Root/en-US"
([xml]"<helpItems schema='maml' xmlns='http://msh'>$(-join $commands)</helpItems>").Save("$Root/en-US/ImpulseDenoise.Module.dll-Help.xml")

$topic = (ConvertTo-PlainText ([IO.File]::ReadAllText($about))) -replace '(?m)^\| (.+?) \| (.+) \|$', '  $1: $2' -replace '(?m)^(?!#)(?=.)', '    '
$topic = $topic -replace '^# (.+)\n', "TOPIC`n    `$1`n`nSHORT DESCRIPTION" -replace '(?m)^#+ (.+)\n', { $_.Groups[1].Value.ToUpperInvariant() }
[IO.File]::WriteAllText("$Root/en-US/about_ImpulseDenoise.help.txt", $topic)
