namespace ImageFilters.Cmdlets;

/// <summary>The choices that hold for all files of an export.</summary>
/// <param name="NewRequest">Gives the encoder's choices, afresh for each file.</param>
internal sealed record ExportOptions(Func<WriteRequest> NewRequest)
{
    /// <summary>For a target whose extension names none.</summary>
    public ImageFormat? Format { get; init; }

    public WhenTargetExists WhenExists { get; init; }

    public bool KeepsTimes { get; init; }

    public int ThrottleLimit { get; init; } = 1;

    /// <summary>True unless the user has asked for something that a source would have to be written anew for, even with the same pixels.</summary>
    /// <param name="source">Its entry.</param>
    /// <param name="picture">One of its pictures; null for a PDF that has none.</param>
    public bool LeavesAsItIs(LedgerEntry source, RasterImage? picture) =>
        NewRequest() is { Quality: null, StripMetadata: false, RemoveLocation: false } request
        && picture?.Metadata.Text is null
        && !(source.Origin?.Length > request.MaxBytes)
        && (Format is null || Format == (picture is null ? ImageFormat.Pdf : TargetNamer.FormatOf(picture)));
}
