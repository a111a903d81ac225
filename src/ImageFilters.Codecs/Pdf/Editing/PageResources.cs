namespace ImageFilters.Codecs;

/// <summary>The resources of a page or a form, to which more are added under names that are free.</summary>
internal sealed class PageResources(PdfValue old)
{
    private readonly List<(string Kind, string Name, IToken Value)> added = [];
    private int count;

    public PdfValue Old => old;

    /// <param name="kind">Such as XObject or Font.</param>
    /// <param name="value">The resource.</param>
    /// <returns>Its name.</returns>
    public string Add(string kind, IToken value)
    {
        string name;
        do
        {
            name = FormattableString.Invariant($"Scan{count++}");
        }
        while (old[kind].Dictionary?.Entries.ContainsKey(name) == true);

        added.Add((kind, name, value));
        return name;
    }

    public DictionaryToken ToToken() =>
        old.Dictionary.Changed(added.GroupBy(entry => entry.Kind, entry => (entry.Name, (IToken?)entry.Value))
        .Select(kind => (kind.Key, (IToken?)old[kind.Key].Dictionary.Changed(kind))));
}
