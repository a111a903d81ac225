namespace ImageFilters.Cmdlets;

/// <summary>What a run does with a target that exists.</summary>
internal enum WhenTargetExists
{
    Refuse,
    Replace,
    Skip,
}

/// <summary>One picture's right to one target.</summary>
/// <param name="Source">What messages call the picture.</param>
/// <param name="Origin">Null for a picture that has no file.</param>
/// <param name="Target">As the user would spell it.</param>
/// <param name="Canonical">Where that leads.</param>
internal sealed record Claim(string Source, FileOrigin? Origin, string Target, CanonicalPath Canonical)
{
    /// <summary>A file was there when the claim was made.</summary>
    public bool Exists { get; init; }

    /// <summary>That file is the picture's own source.</summary>
    public bool IsInPlace { get; init; }

    /// <summary>That file stays, and nothing is to be written.</summary>
    public bool IsSkipped { get; init; }

    /// <summary>That file may not be replaced. This is the error, unless the result turns out to have the very same bytes.</summary>
    public CommandException? Refusal { get; init; }

    /// <summary>
    /// A source with a better right to the target may still come, so the result waits in its temporary file
    /// until <see cref="TargetClaims.Confirm"/> at the end of the run.
    /// </summary>
    public bool IsHeld { get; init; }

    public bool ReplacesOther => this is { Exists: true, IsInPlace: false, IsSkipped: false, Refusal: null };
}
