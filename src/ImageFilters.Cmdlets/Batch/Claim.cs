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
/// <param name="Place">Where that leads.</param>
internal sealed record Claim(string Source, FileOrigin? Origin, string Target, FilePlace Place)
{
    /// <summary>A file was there when the claim was made.</summary>
    public bool Replaces { get; init; }

    /// <summary>That file is the picture's own source.</summary>
    public bool IsInPlace { get; init; }

    /// <summary>The source is in a phone's format, and the target has its name and folder. Only a mark tells such a result from a camera's own copy.</summary>
    public bool IsBeside { get; init; }

    /// <summary>
    /// A source with a better right to the place may still come, so the result waits in its temporary file
    /// until <see cref="Run.Confirm"/> at the end of the run.
    /// </summary>
    public bool IsHeld { get; init; }
}
