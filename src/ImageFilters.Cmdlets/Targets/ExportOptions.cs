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

    /// <summary>The user has named the one file to write.</summary>
    public bool HasOneTarget { get; init; }

    /// <summary>All pictures that follow each other with one target are the pages of that file.</summary>
    public bool Combines { get; init; }

    /// <summary>The user gives each page a name of its own, so pages are neither gathered nor numbered.</summary>
    public bool NamesPages { get; init; }
}
