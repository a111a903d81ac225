namespace ImageFilters.Cmdlets;

/// <summary>Takes pictures to arrays of bytes, one for each file that they would have become. It works in step with the pipeline.</summary>
internal sealed class ByteExport(ExportOptions options, IExportHost host, Action<byte[]> emit, CancellationToken stop) : IDisposable
{
    private const string Target = "The array";

    private OpenFile? open;

    public void Add(RasterImage image)
    {
        ImageFormat format = options.Format ?? TargetNamer.FormatOf(image)?.WrittenAs ?? ImageFormat.Png;
        if (open?.Pages.Accepts(image) == false)
        {
            Finish();
        }

        if (PageGroup.HasCompany(image) && format.Can(FormatAbilities.Pages))
        {
            AddPage(open ??= new OpenFile(new PageGroup(image), NewRequest()), image);
            return;
        }

        WriteRequest request = NewRequest();
        ReadOnlyMemory<byte> content = default;
        if (host.Succeeds(Errors.NameOf(image), () => InBackground(() => content = ImageWriter.Encode(format, [image], request))))
        {
            Emit(Errors.NameOf(image), request, content.ToArray());
        }
    }

    public void Finish()
    {
        using OpenFile? file = open;
        open = null;
        if (file is { HasFailed: false } && host.KeepsPages(file.Pages, Target) && host.Succeeds(file.Pages.Source, file.Writer.Finish))
        {
            Emit(file.Pages.Source, file.Request, file.Content.ToArray());
        }
    }

    public void Dispose() => open?.Dispose();

    private WriteRequest NewRequest() => options.NewRequest() with { Cancellation = stop };

    private void AddPage(OpenFile file, RasterImage page)
    {
        file.Pages.Add(page);
        file.HasFailed = file.HasFailed || !host.Succeeds(file.Pages.Source, () => InBackground(() => file.Writer.Add(page)));
        if (file.Pages.IsComplete)
        {
            Finish();
        }
    }

    /// <summary>Ctrl+C ends the wait even where an encoder does not look at the token.</summary>
    private void InBackground(Action work) => Task.Run(work, stop).WaitAsync(stop).GetAwaiter().GetResult();

    private void Emit(string source, WriteRequest request, byte[] content)
    {
        host.TellOfEncoding(source, Target, request);
        emit(content);
    }

    private sealed class OpenFile : IDisposable
    {
        public OpenFile(PageGroup pages, WriteRequest request) => (Pages, Request, Writer) = (pages, request, ImageWriter.BeginPages(Content, request));

        public MemoryStream Content { get; } = new();

        public PageGroup Pages { get; }

        public WriteRequest Request { get; }

        public PageWriter Writer { get; }

        public bool HasFailed { get; set; }

        public void Dispose() => Content.Dispose();
    }
}
