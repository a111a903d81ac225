namespace ImageFilters.Cmdlets;

/// <summary>Why a source is passed over.</summary>
/// <param name="Reason">In words for the user.</param>
internal sealed record Skip(string Reason)
{
    public static Skip Done { get; } = new("Skipped, since its result exists.");

    /// <summary>The file that is taken for a result may be another picture, so the user is warned.</summary>
    public bool IsDoubtful { get; init; }

    /// <summary>Its results, which no other source may replace.</summary>
    public IReadOnlyList<string> Results { get; init; } = [];

    /// <summary>What the ledger on disk does not know yet, and would spare the next run some reading.</summary>
    public LedgerRecord? News { get; init; }

    /// <summary>The folder of results that the news is for.</summary>
    public EarlierResults? FoundIn { get; init; }
}
