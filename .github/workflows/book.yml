# Test every push and pull request; publish the default branch. See docs/publishing.md.
name: Book

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.ref_name != github.event.repository.default_branch }}

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      # Without the address, the site under test is the one that any other machine builds.
      - run: env -u GITHUB_REPOSITORY .ci/run

  # The library where students run it. It does not hold back the site, which is built on none of these.
  quick:
    name: quick (${{ matrix.name }})
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: Windows, os: windows-latest, python: "3.11", versions: --locked }
          - { name: Python 3.13, os: ubuntu-latest, python: "3.13", versions: --locked }
          - { name: lowest versions, os: ubuntu-latest, python: "3.11", versions: --resolution lowest-direct }
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install uv
      - run: >-
          uv run --python ${{ matrix.python }} ${{ matrix.versions }} --all-extras
          pytest -n auto tests -m "not slow"

  build:
    if: github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: read
      pages: read
    outputs:
      colab: ${{ steps.colab.outputs.artifact-id }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - id: pages
        uses: actions/configure-pages@v6
      - name: Build the site, the PDF and the Colab copies
        env:
          SURVLIB_SITE_URL: ${{ steps.pages.outputs.base_url }}
        run: |
          pip install uv
          uv run --locked --extra pdf survlib build --pdf
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html
      - id: colab
        uses: actions/upload-artifact@v7
        with:
          name: colab
          path: _build/colab
          if-no-files-found: ignore

  # The only job that may write to the repository, and it runs none of the book's code.
  colab:
    if: needs.build.outputs.colab
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: colab
      - name: Commit the copies to the branch that the site's links open
        env:
          BRANCH: colab-notebooks
          GH_TOKEN: ${{ github.token }}
        run: |
          gh auth setup-git
          git init --quiet --initial-branch "$BRANCH"
          git remote add origin "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
          if git ls-remote --exit-code --heads origin "$BRANCH"; then
            git fetch --depth 1 origin "$BRANCH"
            git reset --soft FETCH_HEAD
          fi
          git add --all
          git -c user.name="github-actions[bot]" \
            -c user.email="41898282+github-actions[bot]@users.noreply.github.com" \
            commit --allow-empty --message "Update the Colab copies to $GITHUB_SHA"
          git push origin "$BRANCH"

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5
