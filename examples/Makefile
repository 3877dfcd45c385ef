# Builds a plain Java tree with make, javac and jwhich. Copy it unchanged to the top of the tree.
# Any variable can be set on the command line, as in: make jar NAME=app MAIN=com.acme.Main

NAME      ?= $(notdir $(CURDIR))
VERSION   ?= 1.0
SRC       ?= $(firstword $(wildcard src/main/java src) .)
RESOURCES ?= $(wildcard src/main/resources)
BUILD     ?= build
LIBS      ?= $(if $(wildcard lib/*.jar),lib/*)
ARGS      ?=

# A relative JAR_DIR, DOC_DIR, SCRIPT_DIR or BUNDLE_DIR lies under PREFIX. Classes are installed only with CLASS_DIR.
PREFIX     ?= /usr/local
JAVADIR    ?= $(PREFIX)/share/java
JAR_DIR    ?= $(JAVADIR)
DOC_DIR    ?= share/doc/$(NAME)
SCRIPT_DIR ?= bin
BUNDLE_DIR ?= Applications
CLASS_DIR  ?=

JWHICH     ?= jwhich
JAVA       ?= java
JAVAC      ?= javac
JAR        ?= jar
JAVADOC    ?= javadoc
JAVACFLAGS ?=
PREPROCESS ?= cpp -P -undef -nostdinc -x c

OUT       := $(BUILD)/classes
GENERATED := $(BUILD)/generated
STATE     := $(BUILD)/state
RULES     := $(BUILD)/rules.mk
INVENTORY := $(BUILD)/sources.txt
CP        := $(OUT)$(if $(LIBS),:$(LIBS))
JAVACOMPILE = $(JAVAC) $(JAVACFLAGS) -d $(OUT) -cp '$(CP)'
# MAIN is remembered, so that a later install packs the same jar.
MAIN ?= $(shell cat $(STATE)/main 2>/dev/null)

quote = '$(subst ','\'',$1)'
# find ROOT,TESTS: the files below ROOT that pass, without hidden ones, libraries and what is built.
find = find $1 \( -name '.?*' -o -path ./$(BUILD) -o -path ./lib $2 \) -prune -o ! -type d $3 -print | LC_ALL=C sort
# Takes standard input, and leaves the file's date alone where nothing has changed.
update = { cat > $(STATE)/new; cmp -s $(STATE)/new $1 && rm $(STATE)/new || mv $(STATE)/new $1; }
# Notes a product for clean.
made = grep -qxF $(call quote,$1) $(STATE)/made 2>/dev/null || printf '%s\n' $(call quote,$1) >> $(STATE)/made
under = $(DESTDIR)$(if $(filter /% $(PREFIX)/% $(JAVADIR),$(firstword $1)),,$(PREFIX)/)$1
needs_main = $(if $(MAIN),,$(error $@ needs a main class, as in: make $@ MAIN=com.acme.Main))

.PHONY: all depend run jar srcjar doc tags bundle install uninstall clean help
.DEFAULT_GOAL := all
.SUFFIXES:
.DELETE_ON_ERROR:

# The lists and the rules are made anew on every run, which is how new files, packages and dependencies are picked up.
define PREPARE
set -e; mkdir -p $(OUT) $(STATE) $(GENERATED); touch $(INVENTORY);
$(call find,$(SRC),,-name '*.xjava') > $(STATE)/xjava;
while IFS= read -r source; do
  target=$(GENERATED)/$${source#$(SRC)/}; target=$${target%.xjava}.java; mkdir -p "$${target%/*}";
  $(PREPROCESS) $(CPPFLAGS) -DVERSION=$(call quote,$(VERSION)) -DVERSION_STRING=$(call quote,"$(subst ",,$(VERSION))") "$$source" > $(STATE)/output;
  $(call update,"$$target") < $(STATE)/output; echo "$$target";
done < $(STATE)/xjava > $(STATE)/generated;
find $(GENERATED) -type f | grep -vxFf $(STATE)/generated | while IFS= read -r file; do rm "$$file"; done;
{ $(call find,$(SRC),,-name '*.java'); cat $(STATE)/generated; } | LC_ALL=C sort > $(STATE)/sources;
if [ -n "$$(LC_ALL=C comm -23 $(INVENTORY) $(STATE)/sources)" ]; then find $(OUT) -name '*.class' -exec rm {} +; fi;
$(call update,$(INVENTORY)) < $(STATE)/sources;
{ $(call find,$(SRC),$(foreach each,$(RESOURCES),-o -path $(each)),! -name '*.*java' ! -name '*.class' ! -name '*.sh' ! -name '*~' ! -path './README*' ! -path ./Makefile ! -path ./TAGS) | sed 's|^$(SRC)/|$(SRC)//|';
  $(foreach each,$(RESOURCES),$(call find,$(each)) | sed 's|^$(each)/|$(each)//|';) } | tr '\n' '\0' | xargs -0 cksum /dev/null | $(call update,$(STATE)/resources);
for each in $(subst :, ,$(subst *,*.jar,$(LIBS))); do if [ -f "$$each" ]; then echo "$$each"; fi; done | $(call update,$(STATE)/libraries);
echo $(call quote,$(MAIN)) | $(call update,$(STATE)/main);
$(JWHICH) --deps @$(INVENTORY) -cp '$(CP)' --format make --output $(RULES);
echo ok
endef

ifneq ($(filter-out clean help uninstall,$(or $(MAKECMDGOALS),all)),)
  define NEWLINE


  endef
  ifneq ($(shell $(subst $(NEWLINE), ,$(PREPARE))),ok)
    $(error The rules could not be worked out)
  endif
  include $(RULES)
endif

all: $(CLASSES) $(STATE)/copied

depend: ;

$(CLASSES): $(STATE)/libraries $(wildcard $(subst :, ,$(subst *,*.jar,$(LIBS))))

# In the list of resources, a double slash parts a root from the name below it.
$(STATE)/copied: $(STATE)/resources
	@touch $@; while IFS= read -r name; do rm -f "$(OUT)/$$name"; done < $@
	@grep // $< | while read -r _ _ file; do name=$${file#*//}; \
	  mkdir -p "$$(dirname "$(OUT)/$$name")" && cp -f "$$file" "$(OUT)/$$name" && printf '%s\n' "$$name" || exit; done > $@

run: all
	$(needs_main)$(JAVA) -cp '$(CP)' $(MAIN) $(ARGS)

jar: $(BUILD)/$(NAME).jar

# With MAIN, the libraries lie in a folder beside the jar, which its manifest names.
$(BUILD)/$(NAME).jar: $(CLASSES) $(STATE)/copied $(STATE)/main
	@$(call made,$@); $(call made,$(BUILD)/$(NAME)-lib); rm -rf '$(BUILD)/$(NAME)-lib'; \
	  cat $(OUT)/META-INF/MANIFEST.MF 2>/dev/null | tr -d '\r' | grep . > $(STATE)/manifest; \
	  if [ -n '$(MAIN)' ] && [ -s $(STATE)/libraries ]; then mkdir '$(BUILD)/$(NAME)-lib'; \
	    while IFS= read -r each; do cp "$$each" '$(BUILD)/$(NAME)-lib/' || exit; done < $(STATE)/libraries; \
	    { echo 'Class-Path: '; sed -e 's|.*/||' -e 's|%|%25|g; s| |%20|g; s|#|%23|g' -e 's|^|  $(NAME)-lib/|' $(STATE)/libraries; } >> $(STATE)/manifest; fi
	$(JAR) $(if $(MAIN),cfme,cfm) '$@' $(STATE)/manifest $(MAIN) -C $(OUT) .

srcjar:
	@$(call made,$(BUILD)/$(NAME)-sources.jar)
	@sed -e 's|^$(GENERATED)/\(.*\)|-C "$(GENERATED)" "\1"|' -e t -e 's|^$(SRC)/\(.*\)|-C "$(SRC)" "\1"|' $(INVENTORY) > $(STATE)/srcjar.args
	$(JAR) cf '$(BUILD)/$(NAME)-sources.jar' @$(STATE)/srcjar.args

doc:
	@$(call made,$(BUILD)/doc); sed 's|.*|"&"|' $(INVENTORY) > $(STATE)/doc.args
	$(JAVADOC) -quiet -package -Xdoclint:none -d $(BUILD)/doc -cp '$(CP)' @$(STATE)/doc.args

# Types, and the methods that start a line with a modifier or a type. A tag is its line, its name, and where it stands.
define TAGGER
function flush() { if (file != "") printf "\f\n%s,%d\n%s", file, length(tags), tags }
FNR == 1 { flush(); file = FILENAME; tags = ""; offset = 0 }
{
  code = $$0; sub(/\/[\/*].*|".*|^[ \t]*\*.*/, "", code); end = 0
  if (match(code, /(^|[ \t@])(class|interface|enum|record)[ \t]+[A-Za-z_$$][A-Za-z0-9_$$]*/)) end = RSTART + RLENGTH - 1
  else if (code !~ /^[ \t]*(return|new|else|throw|assert|yield|case)[ \t]/ && match(code, /^[ \t]*[A-Za-z<@][^=(;{]*[]A-Za-z0-9_>][ \t]+[A-Za-z_$$][A-Za-z0-9_$$]*\(/)) end = RLENGTH - 1
  if (end) { name = substr(code, 1, end); sub(/.*[ \t]/, "", name); tags = tags substr($$0, 1, end + 1) "\177" name "\001" FNR "," offset "\n" }
  offset += length($$0) + 1
}
END { flush() }
endef
export TAGGER

tags:
	@$(call made,TAGS)
	grep -vxFf $(STATE)/generated $(INVENTORY) | cat - $(STATE)/xjava | tr '\n' '\0' | LC_ALL=C xargs -0 awk "$$TAGGER" > TAGS

APP := $(BUILD)/$(NAME).app
xml = $(subst <,&lt;,$(subst &,&amp;,$1))
define PLIST
<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
  <key>CFBundleName</key><string>$(call xml,$(NAME))</string>
  <key>CFBundleExecutable</key><string>$(call xml,$(NAME))</string>
  <key>CFBundleIdentifier</key><string>$(call xml,$(MAIN))</string>
  <key>CFBundlePackageType</key><string>APPL</string>
  <key>CFBundleVersion</key><string>$(call xml,$(VERSION))</string>
  <key>CFBundleShortVersionString</key><string>$(call xml,$(VERSION))</string>
</dict>
</plist>
endef
define LAUNCHER
#!/bin/sh
self=$$0
while [ -L "$$self" ]; do
  link=$$(readlink "$$self")
  case $$link in /*) self=$$link ;; *) self=$$(dirname "$$self")/$$link ;; esac
done
exec "$${JAVA_HOME:+$$JAVA_HOME/bin/}java" -jar "$$(dirname "$$self")/../Resources/Java/$(NAME).jar" "$$@"
endef
export PLIST LAUNCHER

bundle: jar
	@$(needs_main)$(call made,$(APP)); rm -rf '$(APP)'
	mkdir -p '$(APP)/Contents/MacOS' '$(APP)/Contents/Resources/Java'
	cp -R '$(BUILD)/$(NAME).jar' $$(ls -d $(BUILD)/$(NAME)-lib 2>/dev/null) '$(APP)/Contents/Resources/Java/'
	@printf '%s\n' "$$PLIST" > '$(APP)/Contents/Info.plist'
	@printf '%s\n' "$$LAUNCHER" > '$(APP)/Contents/MacOS/$(NAME)'; chmod 755 '$(APP)/Contents/MacOS/$(NAME)'

# What is installed beside the jar is listed there, so that uninstall removes just that, even after clean.
JARS = $(call under,$(JAR_DIR))
INSTALLED = $(JARS)/.$(NAME).installed
# copy FROM,TO: copies the files of a folder, if it is there.
copy = [ ! -d '$1' ] || (cd '$1' && find . ! -type d) | while IFS= read -r file; do to='$2'/$${file\#./}; \
  mkdir -p "$${to%/*}" && cp -p '$1'/"$$file" "$$to" && printf '%s\n' "$$to" >> '$(INSTALLED)' || exit; done

install: jar $(filter doc bundle,$(MAKECMDGOALS))
	mkdir -p '$(JARS)'
	cp '$(BUILD)/$(NAME).jar' '$(JARS)/$(NAME).jar'
	@rm -rf $(STATE)/scripts; $(call find,.,,-name '*.sh' $(foreach each,$(RESOURCES),! -path './$(each)/*') \( ! -path './*/*' -o -path './$(SRC)/*' -o -path './bin/*' -o -path './scripts/*' -o -name '$(if $(filter .,$(SRC)),*,.)' \)) | \
	  while IFS= read -r file; do mkdir -p $(STATE)/scripts && install -m 755 "$$file" $(STATE)/scripts/ || exit; done
	@$(call copy,$(BUILD)/$(NAME)-lib,$(JARS)/$(NAME)-lib)
	@$(call copy,$(BUILD)/doc,$(call under,$(DOC_DIR)))
	@$(call copy,$(APP),$(call under,$(BUNDLE_DIR))/$(NAME).app)
	@$(call copy,$(STATE)/scripts,$(call under,$(SCRIPT_DIR)))
	@$(if $(CLASS_DIR),$(call copy,$(OUT),$(DESTDIR)$(CLASS_DIR)))

uninstall:
	rm -f '$(JARS)/$(NAME).jar'
	@[ ! -f '$(INSTALLED)' ] || while IFS= read -r file; do rm -f "$$file"; folder=$${file%/*}; \
	  while [ "$$folder" != '$(DESTDIR)$(PREFIX)' ] && [ "$$folder" != '$(DESTDIR)$(CLASS_DIR)' ] && [ "$$folder" != '$(call under,$(SCRIPT_DIR))' ] && rmdir "$$folder" 2>/dev/null; do folder=$${folder%/*}; done; done < '$(INSTALLED)'
	@rm -f '$(INSTALLED)'

clean:
	@[ ! -f $(STATE)/made ] || while IFS= read -r file; do rm -rf "$$file"; done < $(STATE)/made
	rm -rf $(OUT) $(GENERATED) $(STATE) $(RULES) $(INVENTORY)
	@rmdir $(BUILD) 2>/dev/null || true

help:
	@echo 'all        compile what has changed, and what depends on it, into $(OUT), with the resources'
	@echo 'jar        pack $(BUILD)/$(NAME).jar; MAIN=com.acme.Main makes it run, with the libraries of lib/'
	@echo 'srcjar     pack the sources as $(BUILD)/$(NAME)-sources.jar'
	@echo 'doc        write the API documentation to $(BUILD)/doc'
	@echo 'run        start MAIN with ARGS'
	@echo 'tags       write TAGS for Emacs'
	@echo 'depend     write $(RULES), and stop'
	@echo 'bundle     make $(APP), an application bundle for macOS'
	@echo 'install    copy the jar to JAR_DIR and *.sh to SCRIPT_DIR; if built, the documentation to DOC_DIR and'
	@echo '           the bundle to BUNDLE_DIR, all under PREFIX ($(PREFIX)); and the classes to CLASS_DIR, if set'
	@echo 'uninstall  remove those again'
	@echo 'clean      remove what was generated'
	@echo 'A .xjava source goes through the C preprocessor, with VERSION ($(VERSION)) and VERSION_STRING defined.'
