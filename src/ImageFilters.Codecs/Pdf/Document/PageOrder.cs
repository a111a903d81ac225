namespace ImageFilters.Codecs;

/// <summary>The order of a document's pages, and their labels.</summary>
/// <param name="combines">The pictures keep the order in which they come. Otherwise they go by their page and their part.</param>
internal sealed class PageOrder(bool combines)
{
    /// <summary>Pages go by rank, and then by the second number, which puts one that is no picture before or after its neighbour.</summary>
    private readonly Dictionary<OutputReference, (int Rank, int Offset)> places = [];

    private readonly Dictionary<OutputReference, PageLabel?> labels = [];

    public int Count => places.Count;

    public void Add(OutputReference page, int number, int part) => Put(page, combines ? (Count, 0) : (number, part));

    /// <summary>Puts each page of a source that is no picture after the picture that it followed there, or else before the first.</summary>
    public void Place(SourcePages source)
    {
        PageLabel?[] own = PageLabels.Read(source.Source);
        int rank = places[source.All.First(page => places.ContainsKey(page.Reference)).Reference].Rank, offset = -PixelLimit.MaxPages;
        foreach ((PdfPage page, int part, OutputReference reference, _) in source.All)
        {
            labels[reference] = own[page.Number - 1];
            if (places.TryGetValue(reference, out (int Rank, int Offset) place))
            {
                (rank, offset) = (part > 1 ? Math.Max(rank, place.Rank) : place.Rank, 0);
            }
            else
            {
                Put(reference, combines ? (rank, offset + page.Number) : (page.Number, part));
            }
        }
    }

    public List<OutputReference> ToList() => [.. places.OrderBy(page => page.Value).Select(page => page.Key)];

    public DictionaryToken? Labels() => PageLabels.Write(ToList().ConvertAll(page => labels.GetValueOrDefault(page)));

    /// <summary>A file of more pages could not be read again.</summary>
    private void Put(OutputReference page, (int Rank, int Offset) place)
    {
        PixelLimit.CheckPages(Count + 1);
        places.Add(page, place);
    }
}
