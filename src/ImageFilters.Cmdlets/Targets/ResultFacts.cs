namespace ImageFilters.Cmdlets;

/// <summary>What one result was made from, and what was done to it. It holds no picture.</summary>
internal sealed class ResultFacts
{
    private readonly OrderedDictionary<string, Source> sources = [];
    private readonly HashSet<string> knownSteps = [];

    public IEnumerable<Source> Sources => sources.Values;

    /// <summary>The path of the source, or those of all that were combined. Null where none is a file.</summary>
    public string? Paths => string.Join(" | ", Sources.Select(source => source.Path).OfType<string>()) is { Length: > 0 } paths ? paths : null;

    /// <summary>Null for a picture that was made in memory.</summary>
    public long? SourceLength => sources.Count > 0 ? Sources.Sum(source => source.Length) : null;

    /// <summary>Pixels have changed, or pages were left out.</summary>
    public bool Changed { get; set; }

    /// <summary>The steps of all its pages. One that an earlier page had, with the same values, is not listed again.</summary>
    public ImageHistory History { get; private set; } = ImageHistory.Empty;

    public static ResultFacts Of(RasterImage image)
    {
        var facts = new ResultFacts();
        facts.Add(image);
        return facts;
    }

    public void Add(RasterImage page)
    {
        if (page.Origin is SourceOrigin origin)
        {
            sources.TryAdd(origin.Label, new Source(origin.Label, origin.Path, origin.Length));
        }

        Changed |= page.Changed;
        foreach (ImageStep step in page.History.GetSteps().Where(step => !knownSteps.Contains($"{step}")))
        {
            History = History.Then(step);
        }

        knownSteps.UnionWith(page.History);
    }

    internal sealed record Source(string Label, string? Path, long Length);
}
